package snapshot

import (
	"fmt"
	"strings"
)

// EventType is one of the eight events, or several of them joined with |.
type EventType uint8

// The events. Birth and Death are the absence of links; the rest are made of links.
const (
	Birth    EventType = 1 << iota // no link leads to the community
	Death                          // no link leaves it, and a later step exists
	Continue                       // a one-to-one consecutive link, size within 5%
	Grow                           // the same, at least 5% larger
	Shrink                         // the same, at least 5% smaller
	Merge                          // two or more links lead to one community
	Split                          // two or more links leave one community
	Resurge                        // a link with a gap
)

var eventNames = [...]string{"birth", "death", "continue", "grow", "shrink", "merge", "split", "resurge"}

// ParseEventType reads event names separated by commas or spaces.
func ParseEventType(text string) (EventType, error) {
	var types EventType
next:
	for _, word := range strings.Fields(strings.ReplaceAll(strings.ToLower(text), ",", " ")) {
		for bit, name := range eventNames {
			if word == name {
				types |= 1 << bit
				continue next
			}
		}
		return 0, fmt.Errorf("%q is not an event; choose from %s", word, strings.Join(eventNames[:], ", "))
	}
	return types, nil
}

// String returns the names of the events, separated by spaces.
func (t EventType) String() string {
	var names []string
	for bit, name := range eventNames {
		if t&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}

// MarshalText writes the events as String does.
func (t EventType) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (t *EventType) UnmarshalText(text []byte) (err error) {
	*t, err = ParseEventType(string(text))
	return err
}

// Link joins a community to a later one. All links that leave a community
// arrive at the same step.
type Link struct {
	From    CommunityID `json:"from"`
	To      CommunityID `json:"to"`
	Shared  int         `json:"shared"`
	Jaccard float64     `json:"jaccard"`
	// Events holds the events that the link is part of.
	Events EventType `json:"events"`
}

// Gap returns the number of steps missed between the link's ends.
func (l Link) Gap() int { return l.To.Step - l.From.Step - 1 }

// Classify sets the events of all the links that arrive at one step.
func Classify(links []Link, size func(CommunityID) int) {
	degree := make(map[CommunityID]int, 2*len(links))
	for _, link := range links {
		degree[link.From]++
		degree[link.To]++
	}
	for i, link := range links {
		var events EventType
		if degree[link.To] > 1 {
			events |= Merge
		}
		if degree[link.From] > 1 {
			events |= Split
		}
		if link.Gap() > 0 {
			events |= Resurge
		}
		if events == 0 {
			events = sizeChange(size(link.From), size(link.To))
		}
		links[i].Events = events
	}
}

func sizeChange(before, after int) EventType {
	switch {
	case 20*after >= 21*before:
		return Grow
	case 20*after <= 19*before:
		return Shrink
	}
	return Continue
}

// Descent places a community in its lineage.
type Descent struct {
	Lineage LineageID
	// Previous is the lineage's community before this one, or zero for its
	// first. A link need not join the two: a group that was absorbed and comes
	// out again is linked to the group it left.
	Previous CommunityID
}

// Tracking is what a matcher finds at one step.
type Tracking struct {
	// Links arrive at this step. They are classified, and ordered by To, then From.
	Links []Link
	// Descents runs beside the step's communities. New lineages take the next
	// unused ids in that order.
	Descents []Descent
}
