package planted

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/theseus/theseus/store/snapshot"
)

func TestRunningTotalsMatchARecount(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		nodes, labels, other := make([]uint32, 80), make([]int32, 80), make([]int32, 80)
		var edges []snapshot.Edge
		for u := range uint32(len(nodes)) {
			nodes[u], labels[u], other[u] = u, int32(u)/20+r.Int32N(2), int32(u)/10
			for range 4 {
				edges = append(edges, snapshot.Edge{U: u, V: (u/10*10 + r.Uint32N(12)) % 80, Weight: float64(r.IntN(3))})
			}
		}
		g, start := snapshot.NewGraph(nodes, edges), slices.Clone(labels)
		p := newPartition(g, labels, poissonUnit(g))
		p.home, p.fixed, p.gamma = slices.Clone(labels), seed%2 == 0, 1
		p.fit()
		p.divide(other)
		if err := p.moveNodes(t.Context()); err != nil {
			t.Fatal(err)
		}
		p.unite()
		if slices.Equal(labels, start) || p.gained <= 0 {
			t.Errorf("seed %d: nothing was gained", seed)
		}
		for c, want := range newPartition(g, labels, p.unit).blocks {
			got, want := p.blocks[c], p.scored(want)
			if got.size != want.size || math.Abs(got.inside-want.inside)+math.Abs(got.volume-want.volume)+math.Abs(got.score-want.score) > 1e-6 {
				t.Fatalf("seed %d, community %d: kept %+v, recounted %+v", seed, c, got, want)
			}
		}
	}
}
