package score

import (
	"maps"
	"math"
	"slices"
)

// overlappingNMI returns 1 − (H(X|Y) + H(Y|X))/2 of Lancichinetti, Fortunato
// and Kertész (2009), where each conditional entropy is normalised group by
// group. The covers are taken over the nodes of truth.
func overlappingNMI(truth, found []seat) float64 {
	x, y, nodes := fits{}, fits{}, 0
	shared := map[[2]uint32]int{}
	for ours, theirs := range join(truth, found) {
		nodes++
		x.count(ours)
		y.count(theirs)
		for _, a := range ours {
			for _, b := range theirs {
				shared[[2]uint32{a.label(), b.label()}]++
			}
		}
	}
	if nodes == 0 {
		return math.NaN()
	} else if len(y) == 0 {
		return 0
	}
	meet := func(a, b uint32) {
		both := shared[[2]uint32{a, b}]
		x[a].meet(y[b].size, both, nodes)
		y[b].meet(x[a].size, both, nodes)
	}
	for pair := range shared {
		meet(pair[0], pair[1])
	}
	// Disjoint groups can explain each other only if one holds over 1/e of the
	// nodes, because −p ln p ≥ p up to there.
	for _, a := range x.large(nodes) {
		for b := range y {
			meet(a, b)
		}
	}
	for _, b := range y.large(nodes) {
		for a := range x {
			meet(a, b)
		}
	}
	return (x.explained() + y.explained()) / 2
}

// fit holds the largest share of a group's entropy that one group of the other
// cover explains.
type fit struct {
	size      int
	explained float64
}

func (f *fit) meet(other, both, n int) {
	if both == f.size && both == other {
		f.explained = 1
		return
	}
	agree := plogp(both, n) + plogp(n-f.size-other+both, n)
	differ := plogp(f.size-both, n) + plogp(other-both, n)
	// A group says as much about its complement, which is no likeness.
	if own := plogp(f.size, n) + plogp(n-f.size, n); agree > differ && own > 0 {
		f.explained = max(f.explained, 1-(agree+differ-plogp(other, n)-plogp(n-other, n))/own)
	}
}

type fits map[uint32]*fit

func (f fits) count(seats []seat) {
	for _, s := range seats {
		if f[s.label()] == nil {
			f[s.label()] = &fit{}
		}
		f[s.label()].size++
	}
}

func (f fits) large(nodes int) (labels []uint32) {
	for label, group := range f {
		if 3*group.size > nodes {
			labels = append(labels, label)
		}
	}
	return labels
}

func (f fits) explained() (mean float64) {
	for _, label := range slices.Sorted(maps.Keys(f)) {
		mean += f[label].explained
	}
	return mean / float64(len(f))
}
