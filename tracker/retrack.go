package tracker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/theseus/theseus/store"
)

// RetrackOptions steer [Retrack].
type RetrackOptions struct {
	// Settings left at their zero value come from the run named by From.
	Settings
	// From defaults to the run being replaced, or else the selected run.
	From string
	// Replace allows a run that exists to be made again, with any settings.
	Replace bool
	// Threads limits parallel work; 0 means all cores. It never changes a result.
	Threads int
	// Progress, if set, is called after each step, on the caller's goroutine.
	Progress func(Progress)
}

// Retrack makes the named run from the stored steps. It shares the communities
// of any run with the same detection settings, and otherwise detects them from
// the stored snapshots. The run appears whole or not at all.
//
// If the run exists with the same settings, Retrack brings it up to date, which
// is needed only for a method that looks ahead.
func Retrack(ctx context.Context, st *store.Store, name string, o RetrackOptions) error {
	if err := checkName(name); err != nil {
		return err
	}
	w, err := st.Writer(ctx)
	if err != nil {
		return err
	}
	defer w.Close()
	return retrack(ctx, st, w, name, o)
}

func retrack(ctx context.Context, st *store.Store, w *store.Writer, name string, o RetrackOptions) error {
	c := st.Reader().Catalog()
	s, current, err := retrackSettings(c, name, o)
	if err != nil || current {
		return err
	}
	b, err := newBuilder(ctx, st, w, o)
	if err != nil {
		return err
	}
	run, err := s.newRun(name)
	if err != nil {
		return err
	}
	if run.Detection, err = b.shared(s); err != nil {
		return err
	}
	if run.Detection == 0 {
		run.Detection = b.newID()
		if err := b.detect(run.Detection, s); err != nil {
			return err
		}
	}
	run.Steps = c.Steps
	return b.publish(run, s)
}

// retrackSettings returns the full settings of the new run, and whether the
// store has that run already.
func retrackSettings(c store.Catalog, name string, o RetrackOptions) (s Settings, current bool, err error) {
	existing, missing := c.Run(name)
	base := existing
	if missing != nil || o.From != "" {
		if base, err = c.Run(o.From); err != nil {
			return s, false, err
		}
	}
	inherited, err := RunSettings(base)
	if err != nil {
		return s, false, err
	}
	if s, err = o.over(inherited).resolve(); err != nil || missing != nil || o.Replace {
		return s, false, err
	}
	old, err := RunSettings(existing)
	if err == nil && old.String() != s.String() {
		err = fmt.Errorf("%w: run %s exists, made with %s and not %s; choose another name, or add --replace", ErrConflict, name, old.beyond(s), s.beyond(old))
	}
	return s, !existing.Stale, err
}

// builder stages the records of new runs, which stay unseen until published.
type builder struct {
	ctx        context.Context
	store      *store.Store
	writer     *store.Writer
	options    RetrackOptions
	catalog    store.Catalog
	remembered remembered
	batch      store.Batch
}

// stagedBytes is how much a builder collects before it writes.
const stagedBytes = 8 << 20

func newBuilder(ctx context.Context, st *store.Store, w *store.Writer, o RetrackOptions) (b *builder, err error) {
	b = &builder{ctx: ctx, store: st, writer: w, options: o, catalog: st.Reader().Catalog()}
	if b.remembered, err = recall(b.catalog); err != nil {
		return nil, err
	}
	// An interrupted attempt may have left records under the ids that come next.
	return b, w.Commit(b.catalog, &b.batch)
}

func (b *builder) newID() uint32 {
	b.catalog.LastID++
	return b.catalog.LastID
}

// shared returns a stored detection with the right settings, or 0.
func (b *builder) shared(s Settings) (uint32, error) {
	if s.Detect == Supplied {
		if b.catalog.Supplied == 0 {
			return 0, errors.New("the store has no supplied communities; choose a method with --detect")
		}
		if s.MinSize == b.remembered.MinSize {
			return b.catalog.Supplied, nil
		}
	}
	for _, run := range b.catalog.Runs {
		other, err := RunSettings(run)
		if err != nil {
			return 0, err
		}
		if !run.Stale && slices.Equal(other.detectionFlags(), s.detectionFlags()) {
			return run.Detection, nil
		}
	}
	return 0, nil
}

// publish matches the communities of the run's detection, and commits the run.
func (b *builder) publish(run store.Run, s Settings) error {
	run.ID = b.newID()
	r := b.store.Reader()
	t, err := resumeTracking(b.ctx, r, run, s, 0)
	if err != nil {
		return err
	}
	for step := 1; step <= run.Steps; step++ {
		f, err := storedFinding(b.ctx, r, run.Detection, s, step)
		if err != nil {
			return err
		}
		if t.step(&b.batch, step, f); step >= run.Steps-1 {
			err = t.save(&b.batch, step)
		}
		if err = errors.Join(err, b.spill()); err != nil {
			return err
		}
		b.report("matching", step)
	}
	if i := slices.IndexFunc(b.catalog.Runs, func(old store.Run) bool { return old.Name == run.Name }); i >= 0 {
		b.catalog.Runs[i] = run
	} else {
		b.catalog.Runs = append(b.catalog.Runs, run)
	}
	b.catalog.Selected = cmp.Or(b.catalog.Selected, run.Name)
	return b.writer.Commit(b.catalog, &b.batch)
}

func (b *builder) spill() error {
	if b.batch.Size() < stagedBytes {
		return nil
	}
	return b.writer.Stage(&b.batch)
}

func (b *builder) report(label string, step int) {
	if b.options.Progress != nil {
		b.options.Progress(Progress{step, label, int64(step), int64(b.catalog.Steps)})
	}
}
