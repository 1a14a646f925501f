package query

import (
	"context"
	"iter"
)

// Step describes one step of a run.
type Step struct {
	Number int `json:"step"`
	// Time is the step's label: a date, a number or a file's name.
	Time string `json:"time"`
	// Nodes, Edges and Weight describe the snapshot.
	Nodes       int     `json:"nodes"`
	Edges       int     `json:"edges"`
	Weight      float64 `json:"weight"`
	Communities int     `json:"communities"`
	Memberships int     `json:"memberships"`
	// Links counts those that arrive at the step.
	Links int `json:"links"`
	// Modularity is 0 if the step has no edges.
	Modularity float64 `json:"modularity"`
}

// Steps yields the steps of a span, in order.
func (q *Querier) Steps(ctx context.Context, s Span) iter.Seq2[Step, error] {
	return stream(ctx, q, func(v *view, emit func(Step) bool) {
		for number := range v.each(s) {
			if !emit(v.step(number)) {
				return
			}
		}
	})
}

func (v *view) step(number int) Step {
	s, t := read(v, v.reader.Step, number), read(v, v.run.Totals, number)
	return Step{
		Number: number, Time: s.Time.Label, Nodes: s.Nodes, Edges: s.Edges, Weight: s.Weight,
		Communities: t.Communities, Memberships: t.Memberships, Links: t.Links, Modularity: t.Modularity,
	}
}
