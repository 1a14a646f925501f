package tracker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus/theseus/internal/radix"
	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/ingest"
)

// appender adds steps to a store: it decides what each one is, gives its nodes
// their ids, and hands it to the pipeline.
type appender struct {
	store      *store.Store
	writer     *store.Writer
	options    Options
	catalog    store.Catalog // as of the latest step handed on
	remembered remembered
	history    *history
	summary    Summary
	before     int // steps in the store at the start

	// These stay nil as long as every step is already stored.
	names    *snapshot.Names
	pipeline *pipeline
	follower *follower
}

func newAppender(st *store.Store, w *store.Writer, o Options, supplied bool) (*appender, error) {
	a, err := newPlanner(st.Reader, o, supplied)
	if err == nil {
		a.store, a.writer, a.before = st, w, a.catalog.Steps
	}
	return a, err
}

// newPlanner returns an appender that can place steps but not write them. reader
// is nil for a store that does not exist.
func newPlanner(reader func() *store.Reader, o Options, supplied bool) (a *appender, err error) {
	a = &appender{options: o}
	if reader != nil {
		a.catalog = reader().Catalog()
	}
	if a.remembered, err = recall(a.catalog); err != nil {
		return nil, err
	}
	if a.history, err = newHistory(reader, a.remembered.Ascending); err != nil {
		return nil, err
	}
	if len(a.catalog.Runs) == 0 {
		return a, found(&a.catalog, &a.remembered, o, supplied)
	}
	return a, agree(a.catalog, o)
}

func (a *appender) add(ctx context.Context, in *ingest.Step) error {
	if err := a.fits(in); err != nil {
		return err
	}
	arrival, err := a.history.admit(in)
	if err != nil {
		return err
	}
	if arrival.fate == known {
		a.summary.Known++
		return nil
	}
	j := &job{step: arrival.number}
	if arrival.fate == grown {
		a.summary.Redone = j.step
		j.batch.Rewind(j.step - 1)
	}
	if a.pipeline == nil {
		if err := a.start(ctx, j.step-1); err != nil {
			return err
		}
	}
	if arrival.open() { // the state before it must be saved, to redo it from
		if err := a.pipeline.flush(); err != nil {
			return err
		}
	}
	if err := a.prepare(j, arrival); err != nil {
		return err
	}
	return a.pipeline.submit(j)
}

// fits checks that a step has what the store's runs need.
func (a *appender) fits(in *ingest.Step) error {
	switch supplied := a.catalog.Supplied != 0; {
	case supplied && !in.HasCommunities:
		return fmt.Errorf("%s: %w: the store holds supplied communities, and this step has none; add them, or use another --db", in.Source, ErrConflict)
	case !supplied && in.HasCommunities:
		return fmt.Errorf("%s: %w: the store detects its own communities; leave out --communities, or use another --db", in.Source, ErrConflict)
	}
	if a.pipeline != nil && in.HasGraph {
		return nil
	}
	for _, run := range a.catalog.Runs {
		s, err := RunSettings(run)
		if err != nil {
			return err
		}
		if s.Detect != Supplied && !in.HasGraph {
			return fmt.Errorf("%s: run %s detects communities, and this step has no edges; add them, or use `theseus runs remove %[2]s`", in.Source, run.Name)
		}
	}
	return nil
}

// start loads the state that the store had after a step.
func (a *appender) start(ctx context.Context, after int) (err error) {
	r := a.store.Reader()
	if a.names, err = r.Names(after); err != nil {
		return err
	}
	var detections []*detection
	var runs []*tracking
	for i := range a.catalog.Runs {
		run := &a.catalog.Runs[i]
		s, err := RunSettings(*run)
		if err != nil {
			return err
		}
		if s.looksAhead() {
			run.Steps, run.Stale = min(run.Steps, after), true
			continue
		}
		slot := slices.IndexFunc(detections, func(d *detection) bool { return d.id == run.Detection })
		if slot < 0 {
			d := newDetection(run.Detection, s, a.remembered, a.options.Threads)
			if err := d.resume(ctx, r, after); err != nil {
				return err
			}
			slot, detections = len(detections), append(detections, d)
		}
		t, err := resumeTracking(ctx, r, *run, s, after)
		if err != nil {
			return err
		}
		t.slot, runs = slot, append(runs, t)
	}
	if id := a.catalog.Supplied; id != 0 && !slices.ContainsFunc(detections, func(d *detection) bool { return d.id == id }) {
		detections = append(detections, &detection{id: id, supplied: true, minSize: a.remembered.MinSize})
	}
	a.follower = &follower{writer: a.writer, runs: runs}
	a.pipeline = newPipeline(ctx, detections, a.options.Threads, a.follower)
	return nil
}

// prepare turns raw rows into a graph and communities with the store's ids, and
// encodes the records that describe the step itself.
func (a *appender) prepare(j *job, arrival arrival) (err error) {
	in := arrival.step
	var tail []snapshot.Edge
	if arrival.open() {
		tail = slices.Clone(in.Rows)
	}
	j.graph = snapshot.FromRows(in.Names, in.Rows, in.Nodes, in.Log == nil)
	record := store.Step{
		Number: j.step, Time: in.Time, Source: in.Source, HasGraph: in.HasGraph, Digests: arrival.digests,
		Edges: j.graph.EdgeCount(), Weight: j.graph.TotalWeight(),
	}
	if math.IsInf(record.Weight, 0) {
		return fmt.Errorf("%s: the weights of step %s add up to more than a number can hold; scale them down, or use --unweighted", in.Source, in.Time.Label)
	}

	first := a.names.Len()
	record.Nodes = a.names.Intern(in.Names, nodeLists(j.graph, in))
	record.Names = a.names.Len()
	j.batch.PutStep(record)
	j.batch.PutNames(j.step, a.names.NameList, first)
	j.storeGraph, j.supplied = in.HasGraph, in.Communities
	if arrival.open() {
		j.batch.PutTail(j.step, encodeTail(a.names, in, tail))
	}
	if in.HasCommunities {
		var small []snapshot.Community
		var sorter radix.Sorter
		for i := range j.supplied {
			c := &j.supplied[i]
			if c.Members = slices.Compact(sorter.Sort(c.Members)); len(c.Members) < a.remembered.MinSize {
				small = append(small, *c)
			}
		}
		j.batch.PutLeftovers(j.step, small)
		a.summary.Small += len(small)
	}

	a.catalog.Steps, a.catalog.Nodes = j.step, record.Names
	a.remembered.Ascending = a.history.ascending
	if a.catalog.Input, err = json.Marshal(a.remembered); err != nil {
		return err
	}
	j.catalog = a.catalog
	return nil
}

// nodeLists returns every list of node ids in a step.
func nodeLists(g *snapshot.Graph, in *ingest.Step) [][]uint32 {
	lists := append(make([][]uint32, 0, 1+len(in.Communities)), g.Nodes)
	for _, c := range in.Communities {
		lists = append(lists, c.Members)
	}
	return lists
}

// finish commits the steps that came before the cause, if any, that stopped the
// input, and gives a first run that looks ahead its turn.
func (a *appender) finish(ctx context.Context, cause error) error {
	if a.pipeline != nil {
		if err := a.pipeline.close(); !errors.Is(cause, err) {
			cause = errors.Join(cause, err)
		}
	}
	if cause != nil {
		return cause
	}
	for _, run := range a.store.Reader().Catalog().Runs {
		if run.Stale && run.Steps == 0 {
			o := RetrackOptions{Threads: a.options.Threads, Progress: a.options.Progress}
			if err := retrack(ctx, a.store, a.writer, run.Name, o); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *appender) result() Summary {
	c := a.store.Reader().Catalog()
	a.summary.Steps, a.summary.Nodes, a.summary.Added = c.Steps, c.Nodes, c.Steps-a.before
	if a.follower == nil || !a.follower.committed {
		a.summary.Redone = 0
	}
	return a.summary
}
