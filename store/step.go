package store

import (
	"github.com/theseus/theseus/internal/wire"
	"github.com/theseus/theseus/store/snapshot"
)

// Step describes one stored snapshot.
type Step struct {
	Number int
	Time   snapshot.Time
	// Source is the file that the step was read from.
	Source       string
	Nodes, Edges int
	Weight       float64
	// Names is the number of names in the store up to and including this step.
	Names int
	// HasGraph is false when only communities were supplied.
	HasGraph bool
	// Digests identify the input that the step holds: first all of it, then
	// each share that came from one file.
	Digests []uint64
}

// PutStep adds the description of a step.
func (b *Batch) PutStep(s Step) {
	var w wire.Writer
	w.Byte(byte(s.Time.Clock))
	if s.HasGraph {
		w.Byte(1)
	} else {
		w.Byte(0)
	}
	w.F64(s.Time.Start)
	w.F64(s.Time.End)
	w.F64(s.Weight)
	w.Int(s.Nodes)
	w.Int(s.Edges)
	w.Int(s.Names)
	w.Text(s.Time.Label)
	w.Text(s.Source)
	w.Int(len(s.Digests))
	for _, digest := range s.Digests {
		w.U64(digest)
	}
	b.put(at(kindSteps, 0, s.Number), w)
}

// Step returns the description of a step.
func (r *Reader) Step(number int) (s Step, err error) {
	defer guard(r.store.path, &err, trapFaults())
	return r.step(number), nil
}

func (r *Reader) step(number int) Step {
	r.needStep(number, r.version.catalog.Steps)
	a := at(kindSteps, 0, number)
	f := wire.NewReader(r.whole(a))
	s := Step{Number: number}
	s.Time.Clock, s.HasGraph = snapshot.Clock(f.Byte()), f.Byte() == 1
	s.Time.Start, s.Time.End, s.Weight = f.F64(), f.F64(), f.F64()
	s.Nodes, s.Edges, s.Names = f.Int(), f.Int(), f.Int()
	s.Time.Label, s.Source = f.Text(), f.Text()
	s.Digests = make([]uint64, f.Count())
	for i := range s.Digests {
		s.Digests[i] = f.U64()
	}
	finish(a, f)
	return s
}

// PutLeftovers adds the supplied communities of a step that were too small to
// track, so that a later run can use a lower limit.
func (b *Batch) PutLeftovers(step int, communities []snapshot.Community) {
	var w wire.Writer
	w.Int(len(communities))
	for _, c := range communities {
		w.Int(c.Number)
		w.Int(len(c.Members))
		for _, id := range c.Members {
			w.Int(int(id))
		}
	}
	b.put(at(kindLeftovers, 0, step), w)
}

// Leftovers returns the supplied communities of a step that were too small to track.
func (r *Reader) Leftovers(step int) (communities []snapshot.Community, err error) {
	defer guard(r.store.path, &err, trapFaults())
	r.needStep(step, r.version.catalog.Steps)
	if r.version.catalog.Supplied == 0 {
		return nil, nil
	}
	a := at(kindLeftovers, 0, step)
	f := wire.NewReader(r.whole(a))
	for range f.Count() {
		c := snapshot.Community{Number: f.Int(), Members: make([]uint32, f.Count())}
		for i := range c.Members {
			c.Members[i] = uint32(f.Int())
		}
		communities = append(communities, c)
	}
	finish(a, f)
	return communities, nil
}
