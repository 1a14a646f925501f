package index

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSet(rng *rand.Rand, size int, universe uint32) []uint32 {
	set := make([]uint32, size)
	for i := range set {
		set[i] = rng.Uint32N(universe)
	}
	slices.Sort(set)
	return slices.Compact(set)
}

func TestKernelsAgreeWithAPlainLoop(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	b := &NewSigner(lanes).blocks[0]
	for size := range 100 {
		values := randomSet(rng, size, math.MaxUint32)
		var want, chosen, portable [lanes]uint32
		for i := range want {
			want[i] = math.MaxUint32
			for _, x := range values {
				want[i] = min(want[i], b.scale[i]*x+b.shift[i])
			}
		}
		minima(b, values, &chosen)
		minimaPortable(b, values, &portable)
		if chosen != want || portable != want {
			t.Fatalf("%d values: got %v and %v, want %v", size, chosen, portable, want)
		}
	}
}

// Runs of consecutive ids are the usual input, and the hardest for linear hashes.
func TestSimilarityIsUnbiasedWithBinomialSpread(t *testing.T) {
	signer := NewSigner(Hashes)
	const trials, jaccard = 2000, 0.25
	var sum, squares float64
	for trial := range uint32(trials) {
		var ids []uint32
		for i := range uint32(40) {
			ids = append(ids, trial*40+i)
		}
		miss := signer.Sign(ids[:25]).Similarity(signer.Sign(ids[15:])) - jaccard
		sum, squares = sum+miss, squares+miss*miss
	}
	spread := math.Sqrt(jaccard * (1 - jaccard) / Hashes)
	if bias, got := sum/trials, math.Sqrt(squares/trials); math.Abs(bias) > 0.004 || math.Abs(got/spread-1) > 0.1 {
		t.Errorf("bias %.4f and spread %.4f, want 0 and %.4f", bias, got, spread)
	}
}

func TestPostingsAgreeWithAScan(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		universe := []uint32{50, 5000, 1 << 30}[seed%3]
		sets := make([][]uint32, []int{0, 3, 255, 256}[seed%4])
		nodes := randomSet(rng, 30, universe)
		for i := range sets {
			sets[i] = randomSet(rng, rng.IntN(20), universe)
			nodes = append(nodes, sets[i][:min(1, len(sets[i]))]...)
		}
		postings := NewPostings(sets)
		for _, node := range nodes {
			var want []int
			for i, set := range sets {
				if slices.Contains(set, node) {
					want = append(want, i)
				}
			}
			if got := Holding(nil, postings, node); !slices.Equal(got, want) {
				t.Fatalf("seed %d: node %d is in %v, want %v", seed, node, got, want)
			}
		}
	}
}

func TestPostingsOfMoreSetsThanTwoBytesCount(t *testing.T) {
	sets := make([][]uint32, 70_000)
	for i := range sets {
		sets[i] = []uint32{uint32(i), uint32(i + 1)}
	}
	if got := Holding(nil, NewPostings(sets), 66_000); !slices.Equal(got, []int{65_999, 66_000}) {
		t.Errorf("got %v", got)
	}
}

func TestCandidatesAgreeWithAScan(t *testing.T) {
	rng, signer := rand.New(rand.NewPCG(3, 3)), NewSigner(Hashes)
	signatures := make([]Signature, 300)
	for i := range signatures {
		signatures[i] = signer.Sign(randomSet(rng, 10, 200))
	}
	bands := Postings(EncodeBands(signatures))
	for _, s := range signatures {
		var want []int
		for i, other := range signatures {
			for band := 0; band < Hashes; band += 2 {
				if slices.Equal(s[band:band+2], other[band:band+2]) {
					want = append(want, i)
					break
				}
			}
		}
		if got := Candidates(bands, s); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func BenchmarkMinHash(b *testing.B) {
	values, block := randomSet(rand.New(rand.NewPCG(1, 1)), 1000, math.MaxUint32), &NewSigner(lanes).blocks[0]
	for _, kernel := range []string{"chosen", "portable"} {
		b.Run(kernel, func(b *testing.B) {
			run, least := minima, new([lanes]uint32)
			if kernel == "portable" {
				run = minimaPortable
			}
			for b.Loop() {
				run(block, values, least)
			}
			b.ReportMetric(float64(b.N*len(values)*lanes)/b.Elapsed().Seconds()/1e9, "Ghash/s")
		})
	}
}
