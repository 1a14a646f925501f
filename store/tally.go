package store

import (
	"context"

	"github.com/theseus/theseus/store/snapshot"
)

// Tally counts what a run found over a range of steps.
type Tally struct {
	Communities, Links int
	// Lineages counts those that began in the range.
	Lineages int
	// Events counts the events that are made of links: all but births and deaths.
	Events map[snapshot.EventType]int
}

// Tally counts what the run found from a step on.
func (r *RunReader) Tally(ctx context.Context, first int) (t Tally, err error) {
	defer guard(r.reader.store.path, &err, trapFaults())
	t.Events = map[snapshot.EventType]int{}
	for step := first; step <= r.run.Steps; step++ {
		fail(ctx.Err())
		tracking := r.tracking(step)
		t.Communities, t.Links = t.Communities+len(tracking.Descents), t.Links+len(tracking.Links)
		for _, d := range tracking.Descents {
			if d.Previous.Step == 0 {
				t.Lineages++
			}
		}
		splitting := map[snapshot.CommunityID]bool{}
		for i, link := range tracking.Links {
			if link.Events&snapshot.Merge != 0 && (i == 0 || tracking.Links[i-1].To != link.To) {
				t.Events[snapshot.Merge]++
			}
			if link.Events&snapshot.Split != 0 {
				splitting[link.From] = true
			}
			if single := link.Events &^ (snapshot.Merge | snapshot.Split); single != 0 {
				t.Events[single]++
			}
		}
		t.Events[snapshot.Split] += len(splitting)
	}
	return t, nil
}
