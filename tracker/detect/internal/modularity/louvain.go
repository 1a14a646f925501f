package modularity

import (
	"context"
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
	if _, err := e.move(ctx, l); err != nil {
		return err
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
