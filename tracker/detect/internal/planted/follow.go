package planted

import (
	"context"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/modularity"
)

// On a graph of more than largeGraph edges one search a step has to do.
const largeGraph = 1 << 18

// Follower holds scratch memory. The zero value is ready. It is not safe for
// concurrent use.
type Follower struct{ engine modularity.Engine }

// Settings steer one step.
type Settings struct {
	// Resolution is where proposals are searched; 0 means that it is not yet known.
	Resolution float64
	// Fixed judges by modularity at Resolution, in place of the fitted model.
	Fixed bool
	Seed  uint64
}

// Result is the outcome of one step.
type Result struct {
	// Labels go on from the starting labels: a community that lasts keeps its own.
	// A node without weight is Unassigned.
	Labels []int32
	// Resolution is the one that suits Labels, or the fixed one.
	Resolution float64
	// Gain is the evidence for Labels over the start, in nats, less the cost of the changes.
	Gain float64
}

// Follow partitions g, starting from the labels that its nodes had before.
// Newcomers are Unassigned in start, which is not changed.
func (f *Follower) Follow(ctx context.Context, g *snapshot.Graph, start []int32, s Settings) (Result, error) {
	unit := poissonUnit(g)
	if unit == 0 {
		return Result{Labels: slices.Repeat([]int32{snapshot.Unassigned}, g.Len()), Resolution: s.Resolution}, ctx.Err()
	}
	var fresh *partition
	var groups []int32 // for the newcomers
	var err error
	if s.Resolution == 0 && !s.Fixed {
		fresh, groups, err = f.begin(ctx, g, unit, &s)
	} else if fresh, err = f.search(ctx, g, unit, s); err == nil {
		groups = fresh.labels
	}
	if err != nil {
		return Result{}, err
	}
	labels, known := slices.Clone(start), Count(start)
	for u, label := range labels {
		if label == snapshot.Unassigned {
			labels[u] = known + groups[u]
		}
	}
	p := newPartition(g, labels, unit/fresh.dispersion())
	p.home, p.fixed, p.gamma = slices.Clone(start), s.Fixed, s.Resolution
	if err := f.improve(ctx, p, fresh.labels, s); err != nil {
		return Result{}, err
	}
	if p.fit(); !s.Fixed {
		s.Resolution = p.resolution()
	}
	for u, degree := range p.degree {
		if degree == 0 {
			labels[u] = snapshot.Unassigned
		}
	}
	return Result{labels, s.Resolution, p.gained}, nil
}

// search runs Leiden from scratch, and fits the model to the result.
func (f *Follower) search(ctx context.Context, g *snapshot.Graph, unit float64, s Settings) (*partition, error) {
	labels, err := f.engine.Leiden(ctx, g, modularity.Settings{Resolution: s.Resolution, Seed: s.Seed})
	if err != nil {
		return nil, err
	}
	p := newPartition(g, labels, unit)
	p.fit()
	return p, nil
}

// improve dissolves what has run together. It then moves nodes, then parts of communities,
// then whole ones, then nodes again.
func (f *Follower) improve(ctx context.Context, p *partition, fresh []int32, s Settings) error {
	p.dissolve()
	p.fit()
	if err := p.moveNodes(ctx); err != nil {
		return err
	}
	p.divide(fresh)
	if !s.Fixed && p.g.EdgeCount() <= largeGraph {
		// The fitted resolution suits the typical community, and hides small ones.
		finer, err := f.engine.Leiden(ctx, p.g, modularity.Settings{Resolution: 2 * s.Resolution, Seed: s.Seed + 1})
		if err != nil {
			return err
		}
		p.divide(finer)
	}
	p.fit()
	p.unite()
	return p.moveNodes(ctx)
}
