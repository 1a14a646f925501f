package radix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgreesWithTheStandardSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var s Sorter
	for range 500 {
		ids, mask := make([]uint32, rng.IntN(400)), rng.Uint32()>>rng.IntN(32)<<rng.IntN(12)
		for i := range ids {
			ids[i] = rng.Uint32() & mask
		}
		if want := slices.Sorted(slices.Values(ids)); !slices.Equal(s.Sort(ids), want) {
			t.Fatalf("got %v, want %v", ids, want)
		}
	}
}
