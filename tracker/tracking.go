package tracker

import (
	"context"
	"fmt"
	"slices"

	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/match"
)

// tracking is the matcher of one run.
type tracking struct {
	id       uint32
	matcher  *match.Matcher
	lineages int
	slot     int // the run's detection, among a job's findings
}

// resumeTracking brings a run's matcher to the state it had after a step, in
// the way that [detection.resume] does for a detector.
func resumeTracking(ctx context.Context, r *store.Reader, run store.Run, s Settings, after int) (t *tracking, err error) {
	t = &tracking{id: run.ID}
	if t.matcher, err = match.New(s.Match); err != nil || after == 0 {
		return t, err
	}
	stored, err := r.Run(run.Name)
	if err != nil {
		return nil, err
	}
	totals, err := stored.Totals(after)
	if err != nil {
		return nil, err
	}
	t.lineages = totals.Lineages
	state, saved, err := r.State(run.ID, after)
	if err != nil {
		return nil, err
	}
	if saved {
		restored, err := match.Restore(s.Match, state, func(step int, numbers []int) ([]snapshot.Community, error) {
			return r.Select(run.Detection, step, numbers)
		})
		if err == nil {
			t.matcher = restored
			return t, nil
		}
	}
	return t, t.replay(ctx, r, stored, s, after)
}

func (t *tracking) replay(ctx context.Context, r *store.Reader, stored *store.RunReader, s Settings, after int) error {
	for step := 1; step <= after; step++ {
		f, err := storedFinding(ctx, r, stored.Info().Detection, s, step)
		if err != nil {
			return err
		}
		heads, err := stored.Heads(step)
		if err != nil {
			return err
		}
		descents := t.matcher.Step(f.communities, f.signatures).Descents
		if !slices.EqualFunc(descents, heads, func(d snapshot.Descent, h store.Head) bool { return d == h.Descent }) {
			return fmt.Errorf("this release matches step %d of run %s differently; rebuild the run with `theseus retrack --run %[2]s --replace`", step, stored.Info().Name)
		}
	}
	return nil
}

// storedFinding reads what a matcher needs of one step of a detection. It
// holds until the next call.
func storedFinding(ctx context.Context, r *store.Reader, detection uint32, s Settings, step int) (f finding, err error) {
	if err := ctx.Err(); err != nil {
		return f, err
	}
	if f.communities, err = r.BorrowCommunities(detection, step); err == nil && s.Match.UsesSignatures() {
		f.signatures, err = r.Signatures(detection, step)
	}
	return f, err
}

func (t *tracking) step(b *store.Batch, step int, f finding) {
	t.lineages = b.PutTracking(t.id, step, t.matcher.Step(f.communities, f.signatures), t.lineages)
}

func (t *tracking) save(b *store.Batch, step int) error {
	state, err := t.matcher.MarshalBinary()
	b.PutState(t.id, step, state)
	return err
}

// follower is the sink of an ingest: it matches each step in every run that
// does not look ahead, and commits.
type follower struct {
	writer    *store.Writer
	runs      []*tracking
	batch     store.Batch
	catalog   store.Catalog
	committed bool
}

func (f *follower) take(j *job) error {
	f.batch.Join(&j.batch)
	for _, t := range f.runs {
		t.step(&f.batch, j.step, j.findings[t.slot])
	}
	f.catalog = j.catalog
	return nil
}

func (f *follower) commit(extra *store.Batch) error {
	f.batch.Join(extra)
	c := f.catalog
	c.Runs = slices.Clone(c.Runs)
	for _, t := range f.runs {
		if err := t.save(&f.batch, c.Steps); err != nil {
			return err
		}
		c.Runs[slices.IndexFunc(c.Runs, func(run store.Run) bool { return run.ID == t.id })].Steps = c.Steps
	}
	err := f.writer.Commit(c, &f.batch)
	f.committed = f.committed || err == nil
	return err
}
