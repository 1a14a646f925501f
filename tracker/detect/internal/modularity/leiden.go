package modularity

import (
	"context"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
)

// Leiden is Louvain with a refinement: it coarsens connected parts of
// communities, which can still change sides. Every community is connected by
// edges of positive weight, and the result is no worse than the start.
//
// It runs two rounds. A large graph starts from label propagation, and skips the
// second round when the first left little to correct.
func (e *Engine) Leiden(ctx context.Context, g *snapshot.Graph, s Settings) ([]int32, error) {
	// A second round gains a fraction of what the first one corrected.
	const worthRepeating = 0.002

	first, err := e.begin(ctx, g, s)
	if err != nil {
		return nil, err
	}
	if first.large() && e.renumber(first.community) == first.len() {
		if err := e.propagate(ctx, first); err != nil {
			return nil, err
		}
	}
	corrected, err := e.round(ctx, 0)
	if err == nil && (!first.large() || corrected > worthRepeating) {
		_, err = e.round(ctx, 0)
	}
	if err != nil {
		return nil, err
	}
	e.components(first)
	return slices.Clone(first.parent), nil
}

// round improves the communities of a level, by way of all coarser ones. On the
// way back it moves nodes again, and returns the modularity that this gained.
func (e *Engine) round(ctx context.Context, depth int) (corrected float64, err error) {
	l := e.level(depth)
	if _, err := e.move(ctx, l, e.shuffled(l.len())); err != nil {
		return 0, err
	}
	if e.renumber(l.community) == l.len() {
		return 0, nil
	}
	count := e.refine(l)
	if count == l.len() {
		copy(l.parent, l.community)
		count = e.renumber(l.parent)
	}
	next := e.level(depth + 1)
	e.coarsen(l, next, count)
	if corrected, err = e.round(ctx, depth+1); err != nil {
		return 0, err
	}
	l.inherit(next)
	gained, err := e.move(ctx, l, e.shuffled(l.len()))
	return corrected + gained, err
}
