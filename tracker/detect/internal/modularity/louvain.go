package modularity

import (
	"context"
	"math"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
)

// Louvain moves single nodes while that raises modularity, makes each community
// one node, and repeats. A community may end up disconnected.
func (e *Engine) Louvain(ctx context.Context, g *snapshot.Graph, s Settings) ([]int32, error) {
	first, err := e.begin(ctx, g, s)
	if err != nil {
		return nil, err
	}
	if err := e.louvain(ctx, 0); err != nil {
		return nil, err
	}
	e.renumber(first.community)
	return slices.Clone(first.community), nil
}

func (e *Engine) louvain(ctx context.Context, depth int) error {
	l := e.level(depth)
	// A move also changes what nodes far away would gain, so look at all again.
	for gained := 1.0; gained > 1e-5; {
		var err error
		if gained, err = e.move(ctx, l, e.lightFirst(l)); err != nil {
			return err
		}
	}
	count := e.renumber(l.community)
	if count == l.len() {
		return nil
	}
	l.parent = append(l.parent[:0], l.community...)
	next := e.level(depth + 1)
	e.coarsen(l, next, count)
	if err := e.louvain(ctx, depth+1); err != nil {
		return err
	}
	l.inherit(next)
	return nil
}

// lightFirst orders the nodes of each block by degree, and at random among
// degrees within a quarter of each other. Louvain never undoes a merge, so much
// depends on its order; this one varies less with the seed and from step to step.
func (e *Engine) lightFirst(l *level) []int32 {
	order := e.shuffled(l.len())
	var keys [block]uint64
	for nodes := range slices.Chunk(order, block) {
		for i, u := range nodes {
			// The exponent and two bits of the fraction, the place, and the node.
			keys[i] = math.Float64bits(l.degree[u])>>50<<50 | uint64(i)<<32 | uint64(u)
		}
		slices.Sort(keys[:len(nodes)])
		for i := range nodes {
			nodes[i] = int32(uint32(keys[i]))
		}
	}
	return order
}
