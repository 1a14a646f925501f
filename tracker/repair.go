package tracker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sort"

	"github.com/theseus/theseus/internal/atomicfile"
	"github.com/theseus/theseus/store"
)

// Repair writes a new store at path from what can be read of a damaged one,
// which it leaves as it is. Indexes, signatures, links, events and lineages are
// all made again, and so are detected communities that cannot be read. Names,
// snapshots and supplied communities cannot be: the new store ends before the
// first step where one is damaged. lost says what could not be carried over.
func Repair(ctx context.Context, damaged *store.Store, path string) (lost []string, err error) {
	err = atomicfile.Create(path, func(temporary string) (err error) {
		if err := os.Remove(temporary); err != nil { // Open makes its own file
			return err
		}
		st, err := store.Open(ctx, temporary, store.Options{})
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, st.Close()) }()
		w, err := st.Writer(ctx)
		if err != nil {
			return err
		}
		defer w.Close()
		r := repairer{old: damaged.Reader(), builder: builder{ctx: ctx, store: st, writer: w}}
		err = r.repair()
		lost = r.lost
		return err
	})
	return lost, err
}

type repairer struct {
	builder
	old  *store.Reader
	lost []string
}

func (r *repairer) repair() (err error) {
	old := r.old.Catalog()
	r.catalog = store.Catalog{Input: old.Input, Supplied: old.Supplied, Selected: old.Selected, LastID: old.LastID}
	if r.remembered, err = recall(old); err != nil {
		return err
	}
	if err := r.copySteps(old.Steps); err != nil {
		return err
	}
	renamed := map[uint32]uint32{old.Supplied: old.Supplied}
	for _, run := range old.Runs {
		s, err := RunSettings(run)
		if err != nil {
			return err
		}
		run.Steps = min(run.Steps, r.catalog.Steps)
		run.Stale = run.Stale || s.looksAhead() && r.catalog.Steps < old.Steps
		if renamed[run.Detection] == 0 {
			id := r.newID()
			if err = r.copyDetection(run.Detection, id, run.Steps); errors.Is(err, store.ErrCorrupt) {
				r.batch, id, run.Steps, run.Stale = store.Batch{}, r.newID(), r.catalog.Steps, false
				err = r.detect(id, s)
			}
			if err != nil {
				return err
			}
			renamed[run.Detection] = id
		}
		run.Detection = renamed[run.Detection]
		if err := r.publish(run, s); err != nil {
			return err
		}
	}
	return nil
}

func (r *repairer) copySteps(steps int) error {
	named := sort.Search(steps, func(i int) bool {
		_, err := r.old.Names(i + 1)
		return err != nil
	})
	names, err := r.old.Names(named)
	if err != nil {
		return err
	}
	for step := 1; step <= named; step++ {
		var b store.Batch
		record, err := r.copyStep(&b, step)
		if errors.Is(err, store.ErrCorrupt) {
			break
		}
		if err = errors.Join(err, r.ctx.Err()); err != nil {
			return err
		}
		b.PutNames(step, names.Prefix(record.Names), r.catalog.Nodes)
		r.batch.Join(&b)
		r.catalog.Steps, r.catalog.Nodes = step, record.Names
		if err := r.spill(); err != nil {
			return err
		}
	}
	if r.catalog.Steps < steps {
		r.lost = append(r.lost, fmt.Sprintf("steps %d to %d; ingest them again", r.catalog.Steps+1, steps))
	} else if tail, saved, err := r.old.Tail(); err != nil {
		r.lost = append(r.lost, "the raw rows of the last step; to add to that step, truncate it and ingest it again")
	} else if saved {
		r.batch.PutTail(steps, tail)
	}
	if rows, err := r.old.AllAttributes(); err != nil {
		r.lost = append(r.lost, "the node attributes; add them again with --attributes")
	} else if r.catalog.Attributes = slices.Clone(r.old.Catalog().Attributes); len(r.catalog.Attributes) > 0 {
		r.batch.PutAttributes(rows)
	}
	return r.writer.Commit(r.catalog, &r.batch)
}

func (r *repairer) copyStep(b *store.Batch, step int) (store.Step, error) {
	record, err := r.old.Step(step)
	if err != nil {
		return record, err
	}
	b.PutStep(record)
	g, err := r.old.Graph(step)
	if err != nil {
		return record, err
	}
	if record.HasGraph {
		b.PutGraph(step, g)
	}
	if id := r.catalog.Supplied; id != 0 {
		communities, err := r.old.Communities(id, step)
		small, smallErr := r.old.Leftovers(step)
		if err = errors.Join(err, smallErr); err != nil {
			return record, err
		}
		b.PutCommunities(id, step, communities, g, nil)
		b.PutLeftovers(step, small)
	}
	return record, nil
}

func (r *repairer) copyDetection(from, to uint32, steps int) error {
	for step := 1; step <= steps; step++ {
		communities, err := r.old.Communities(from, step)
		choices, choicesErr := r.old.Choices(from, step)
		g, graphErr := r.old.Graph(step)
		if err = errors.Join(r.ctx.Err(), err, choicesErr, graphErr); err != nil {
			return err
		}
		r.batch.PutCommunities(to, step, communities, g, choices)
		if err := r.spill(); err != nil {
			return err
		}
	}
	return r.writer.Stage(&r.batch)
}
