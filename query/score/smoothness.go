package score

import (
	"context"
	"math"
	"slices"
)

// SmoothnessScores holds the three scores of Cazabet, Boudebza and Rossetti.
// Higher is smoother.
type SmoothnessScores struct {
	// Partition, SM-P, is the mean NMI of successive steps, over the nodes that
	// both place. It is NaN if no two successive steps share a node.
	Partition float64
	// Node, SM-N, is 1/Changes, and NaN if nothing changes.
	Node float64
	// Label, SM-L, is the inverse of the mean over the nodes of the entropy, in
	// nats, of a node's labels. It is NaN if no node has two.
	Label float64
	// Changes counts the times that a node has different labels at successive steps.
	Changes int
}

// Smoothness measures how little a history changes from step to step.
func Smoothness(ctx context.Context, history [][]Group) (SmoothnessScores, error) {
	var (
		s        SmoothnessScores
		nmi      mean
		previous []seat
		stays    = map[seat]int{}
	)
	for _, groups := range history {
		if err := ctx.Err(); err != nil {
			return SmoothnessScores{}, err
		}
		current := partitionOf(coverOf(groups))
		for _, place := range current {
			stays[place]++
		}
		counts := tallyOf(previous, current)
		for key, count := range counts {
			if key[1] == missing {
				delete(counts, key)
			} else if key[0] != key[1] {
				s.Changes += count
			}
		}
		if len(counts) > 0 {
			nmi.add(counts.table().nmi())
		}
		previous = current
	}
	s.Partition, s.Node, s.Label = nmi.value(), inverse(float64(s.Changes)), inverse(meanEntropy(stays))
	return s, nil
}

// meanEntropy takes the number of steps that each node spent under each label.
func meanEntropy(stays map[seat]int) float64 {
	seats := make([]seat, 0, len(stays))
	for place := range stays {
		seats = append(seats, place)
	}
	slices.Sort(seats)
	var entropies []float64
	var counts []int
	for places := range byNode(seats) {
		total := 0
		counts = counts[:0]
		for _, place := range places {
			counts = append(counts, stays[place])
			total += stays[place]
		}
		entropies = append(entropies, entropy(counts, total))
	}
	slices.Sort(entropies) // so that the sum does not depend on how nodes are numbered
	var m mean
	for _, h := range entropies {
		m.add(h)
	}
	return m.value()
}

func inverse(value float64) float64 {
	if value == 0 {
		return math.NaN()
	}
	return 1 / value
}
