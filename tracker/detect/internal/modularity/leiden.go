package modularity

import (
	"context"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
)

// Leiden is Louvain with a refinement: it coarsens connected parts of
// communities, which can still change sides. Every community is connected by
// edges of positive weight, and the result is no worse than the start.
func (e *Engine) Leiden(ctx context.Context, g *snapshot.Graph, s Settings) ([]int32, error) {
	first, err := e.begin(ctx, g, s)
	if err != nil {
		return nil, err
	}
	for range 2 {
		if err := e.leiden(ctx, 0); err != nil {
			return nil, err
		}
	}
	e.components(first)
	return slices.Clone(first.parent), nil
}

func (e *Engine) leiden(ctx context.Context, depth int) error {
	l := e.level(depth)
	if _, err := e.move(ctx, l); err != nil {
		return err
	}
	if e.renumber(l.community) == l.len() {
		return nil
	}
	count := e.refine(l)
	if count == l.len() {
		copy(l.parent, l.community)
		count = e.renumber(l.parent)
	}
	next := e.level(depth + 1)
	e.coarsen(l, next, count)
	if err := e.leiden(ctx, depth+1); err != nil {
		return err
	}
	l.inherit(next)
	_, err := e.move(ctx, l)
	return err
}

// refine divides each community into connected parts, in l.parent, and returns
// their number. Every node that is still alone joins the part that gains most.
func (e *Engine) refine(l *level) int {
	l.parent = resize(l.parent, l.len())
	part, slots, alone := l.parent, e.slots, e.queued
	for u := range part {
		part[u], slots[u].volume, alone[u] = int32(u), l.degree[u], true
	}
	for _, u := range e.shuffled(l.len()) {
		if !alone[u] {
			continue
		}
		count := e.gather(l, u, part, 0)
		cost := l.degree[u] * e.penalty
		best, most := u, 0.0
		for _, p := range e.touched[:count] {
			s := &slots[p]
			if gain := s.link - float64(cost*s.volume); gain > most && l.community[p] == l.community[u] {
				best, most = p, gain
			}
			s.link = 0
		}
		if best != u {
			part[u], alone[best] = best, false
			slots[best].volume += l.degree[u]
		}
	}
	return e.renumber(part)
}

// components numbers the connected pieces of communities, in l.parent. Parting
// pieces that share no edge never lowers modularity.
func (e *Engine) components(l *level) {
	l.parent = resize(l.parent, l.len())
	piece := l.parent
	for u := range piece {
		piece[u] = -1
	}
	var count int32
	for root, c := range l.community {
		if piece[root] >= 0 {
			continue
		}
		piece[root] = count
		found := append(e.queue[:0], int32(root))
		for i := 0; i < len(found); i++ {
			u := found[i]
			for _, v := range l.targets[l.offsets[u]:l.offsets[u+1]] {
				if l.community[v] == c && piece[v] < 0 {
					piece[v] = count
					found = append(found, int32(v))
				}
			}
		}
		count++
	}
}
