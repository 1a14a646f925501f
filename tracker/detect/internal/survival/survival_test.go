package survival

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPostingsFindExactlyTheSimilarPairs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var g Graph
	for range 60 {
		nodes, labels := make([]uint32, 12), make([]int32, 12)
		for u, id := range r.Perm(20)[:12] {
			nodes[u], labels[u] = uint32(1000*id), int32(u%3)
		}
		g.Add(nodes, labels)
	}
	similar := g.similarity(1.0 / 3)
	for a, x := range g.sets {
		got, want := map[int]float64{}, map[int]float64{}
		similar(a, func(b int, jaccard float64) { got[b] = jaccard })
		for b, y := range g.sets {
			union := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(x, y)))))
			if shared := len(x) + len(y) - union; a != b && 3*shared >= union {
				want[b] = float64(shared) / float64(union)
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("vertex %d: got %v, want %v", a, got, want)
		}
	}
}

// Two alike sets seen once each are one cluster. Seen often, each has enough
// weight among its own copies to stand alone.
func TestTwinsCountAsOftenAsTheyOccur(t *testing.T) {
	for copies, want := range map[int][]int32{1: {0, 0}, 10: {0, 1}} {
		var g Graph
		for range copies {
			g.Add([]uint32{1, 2, 3}, make([]int32, 3))
			g.Add([]uint32{4, 3, 2}, make([]int32, 3))
		}
		if got, err := g.Cluster(t.Context(), 0.3, 0); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d copies: got %v, %v; want %v", copies, got, err, want)
		}
	}
}
