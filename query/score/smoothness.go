package score

import (
	"context"
	"maps"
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
	// Changes counts the times that a node's label differs from its last one,
	// however long ago that was.
	Changes int
}

// Smoothness measures how little a history changes from step to step.
func Smoothness(ctx context.Context, history [][]Group) (SmoothnessScores, error) {
	var (
		s        SmoothnessScores
		nmi      mean
		previous []seat
		stays    = map[seat]int{}
		last     = map[uint32]uint32{}
	)
	for _, groups := range history {
		if err := ctx.Err(); err != nil {
			return SmoothnessScores{}, err
		}
		current := partitionOf(coverOf(groups))
		for _, place := range current {
			stays[place]++
			if label, seen := last[place.node()]; seen && label != place.label() {
				s.Changes++
			}
			last[place.node()] = place.label()
		}
		counts := tallyOf(previous, current)
		maps.DeleteFunc(counts, func(key [2]int64, _ int) bool { return key[1] == missing })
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
	var entropies []float64
	var counts []int
	for places := range byNode(slices.Sorted(maps.Keys(stays))) {
		total := 0
		counts = counts[:0]
		for _, place := range places {
			counts = append(counts, stays[place])
			total += stays[place]
		}
		entropies = append(entropies, entropy(counts, total))
	}
	return orderedMean(entropies)
}

func inverse(value float64) float64 {
	if value == 0 {
		return math.NaN()
	}
	return 1 / value
}
