package scoring

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/theseus/theseus/query"
	"github.com/theseus/theseus/query/score"
	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/match"
)

// result is what gets scored, from a store or from a file.
type result struct {
	times   []snapshot.Time
	history [][]score.Group
	// modularity runs beside history, and is NaN for a step without edges.
	modularity []float64
	// fromFile says that a step without a community is not among the steps.
	fromFile bool
	// id returns a node's id, which is a new one if the result lacks the node.
	id func(node string) uint32
	// present returns the nodes that the step at a position has beyond its members.
	present func(position int) ([]uint32, error)
	events  func() ([]score.Event, error)
}

// Run scores a stored run; the name "" is the selected one. Without a truth it
// gives the scores that need none.
func Run(ctx context.Context, st *store.Store, name string, truth *Table, o Options) (*Report, error) {
	reader := st.Reader()
	run, err := reader.Run(name)
	if err != nil {
		return nil, err
	}
	info := run.Info()
	if info.Steps == 0 {
		return nil, fmt.Errorf("run %s has no steps yet; ingest some first", info.Name)
	}
	names, err := reader.Names(info.Steps)
	if err != nil {
		return nil, err
	}
	r := &result{id: func(node string) uint32 { return names.Add([]byte(node)) }}
	for number := 1; number <= info.Steps; number++ {
		if err := errors.Join(ctx.Err(), r.load(reader, run, number)); err != nil {
			return nil, err
		}
	}
	r.present = func(position int) ([]uint32, error) { return storedNodes(reader, position+1) }
	r.events = func() (events []score.Event, err error) {
		for e, err := range query.New(st, info.Name).Events(ctx, query.EventFilter{Types: ^snapshot.Continue, Span: query.Span{Last: info.Steps}}) {
			if err != nil {
				return nil, err
			}
			members, err := run.MemberIDs(e.Subject().ID)
			if err != nil {
				return nil, err
			}
			events = append(events, score.Event{Type: e.Type, First: e.Step, Last: e.Step, Members: members})
		}
		return events, nil
	}
	return r.score(ctx, truth, o)
}

func (r *result) load(reader *store.Reader, run *store.RunReader, number int) error {
	step, stepErr := reader.Step(number)
	totals, totalsErr := run.Totals(number)
	heads, headsErr := run.Heads(number)
	communities, err := reader.Communities(run.Info().Detection, number)
	if err = errors.Join(stepErr, totalsErr, headsErr, err); err != nil {
		return err
	}
	groups := make([]score.Group, len(heads))
	for i, head := range heads {
		groups[i] = score.Group{Label: uint32(head.Lineage), Members: communities[i].Members}
	}
	if step.Edges == 0 {
		totals.Modularity = math.NaN()
	}
	r.times, r.history, r.modularity = append(r.times, step.Time), append(r.history, groups), append(r.modularity, totals.Modularity)
	return nil
}

func storedNodes(reader *store.Reader, number int) (nodes []uint32, err error) {
	step, err := reader.Step(number)
	if err != nil {
		return nil, err
	}
	if step.HasGraph {
		g, err := reader.Graph(number)
		if err != nil {
			return nil, err
		}
		nodes = slices.Clone(g.Nodes)
	}
	small, err := reader.Leftovers(number)
	for _, c := range small {
		nodes = append(nodes, c.Members...)
	}
	return nodes, err
}

// File scores a table of memberships. Its events are those that the default
// matcher finds among its communities.
func File(ctx context.Context, table, truth *Table, o Options) (*Report, error) {
	if len(table.rows) == 0 || table.timeless() && truth != nil && !truth.timeless() {
		return nil, fmt.Errorf("%s: has no times; a result needs the columns time, node and community", table.Source)
	}
	var nodes dictionary
	r := &result{fromFile: true, id: nodes.add, present: func(int) ([]uint32, error) { return nil, nil }}
	moments, valued := table.moments()
	grouper := table.grouper(nodes.add)
	for _, m := range moments {
		time := snapshot.Time{Label: m.text}
		if valued {
			time.Start, _ = valueOf(m.text)
			time.End, time.Clock = time.Start, snapshot.Calendar
		}
		r.times, r.history, r.modularity = append(r.times, time), append(r.history, grouper.groups(m.rows)), append(r.modularity, math.NaN())
	}
	r.events = func() ([]score.Event, error) { return matchedEvents(ctx, r.history) }
	return r.score(ctx, truth, o)
}

// matchedEvents tracks a history, and lists its events as a store would.
func matchedEvents(ctx context.Context, history [][]score.Group) (events []score.Event, err error) {
	matcher, err := match.New(match.Options{})
	if err != nil {
		return nil, err
	}
	type happening struct {
		what snapshot.EventType
		who  snapshot.CommunityID
	}
	seen, entered, left := map[happening]bool{}, map[snapshot.CommunityID]bool{}, map[snapshot.CommunityID]bool{}
	add := func(t snapshot.EventType, id snapshot.CommunityID, step int) {
		if !seen[happening{t, id}] || t == snapshot.Resurge {
			seen[happening{t, id}] = true
			events = append(events, score.Event{Type: t, First: step, Last: step, Members: history[id.Step-1][id.Number-1].Members})
		}
	}
	for i := 0; i < len(history) && ctx.Err() == nil; i++ {
		communities := make([]snapshot.Community, len(history[i]))
		for j, group := range history[i] {
			communities[j] = snapshot.Community{Number: j + 1, Members: group.Members}
		}
		for _, link := range matcher.Step(communities, nil).Links {
			entered[link.To], left[link.From] = true, true
			for _, t := range []snapshot.EventType{snapshot.Grow, snapshot.Shrink, snapshot.Merge, snapshot.Resurge} {
				if link.Events&t != 0 {
					add(t, link.To, i+1)
				}
			}
			if link.Events&snapshot.Split != 0 {
				add(snapshot.Split, link.From, i+1)
			}
		}
	}
	for i, groups := range history {
		for j := range groups {
			id := snapshot.CommunityID{Step: i + 1, Number: j + 1}
			if !entered[id] {
				add(snapshot.Birth, id, id.Step)
			}
			if !left[id] && id.Step < len(history) {
				add(snapshot.Death, id, id.Step+1)
			}
		}
	}
	return events, ctx.Err()
}
