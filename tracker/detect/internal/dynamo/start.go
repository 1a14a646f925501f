// Package dynamo applies the rules of DynaMo (Zhuang, Chang and Li, 2019), which
// say what the changes between two graphs leave of a partition.
//
//	Change                              Dissolves                           Pairs up
//	weight added within a community     that community                      the edge's ends
//	weight added between communities    both, if merging them now gains     the edge's ends
//	weight lost within a community      it, and those next to either end
//	weight lost between communities     nothing
//	node added                          those next to it                    it and its heaviest neighbour
//	node removed                        its own, and those next to it
package dynamo

import (
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/carry"
)

// Start returns the labels that Louvain starts from on now. The labels of old
// are from 0 to below its number of nodes.
func Start(old *snapshot.Graph, labels []int32, now *snapshot.Graph, resolution float64) []int32 {
	c := &change{
		old: old, now: now, labels: labels, resolution: resolution,
		was: carry.Positions(now.Nodes, old.Nodes), is: carry.Positions(old.Nodes, now.Nodes),
		dissolved: make([]bool, old.Len()), start: make([]int32, now.Len()), unused: int32(old.Len()),
	}
	for u := range c.start {
		c.start[u] = snapshot.Unassigned
	}
	c.measure()
	gained := make([]float64, now.Len())
	for i, u := range c.is {
		if u == carry.Absent {
			c.dissolveAround(i)
		} else {
			c.compareRows(i, int(u), gained)
		}
	}
	for u, i := range c.was {
		if i == carry.Absent {
			c.arrive(u)
		}
	}
	for u, i := range c.was {
		if i != carry.Absent && !c.dissolved[labels[i]] {
			c.start[u] = labels[i]
		}
	}
	return c.start
}

// change compares two graphs. Positions are i and j in old, u and v in now.
type change struct {
	old, now   *snapshot.Graph
	labels     []int32
	resolution float64
	was, is    []int32 // positions in the other graph

	// Of old: the total weight, each community's degree, and the weight between two.
	total   float64
	volume  []float64
	between map[[2]int32]float64

	dissolved []bool
	start     []int32
	unused    int32 // the next label for a pair
}

func (c *change) measure() {
	c.volume, c.between = make([]float64, c.old.Len()), map[[2]int32]float64{}
	for edge := range c.old.Edges() {
		a, b := c.labels[edge.U], c.labels[edge.V]
		c.total += edge.Weight
		c.volume[a] += edge.Weight
		c.volume[b] += edge.Weight
		if a != b {
			c.between[[2]int32{min(a, b), max(a, b)}] += edge.Weight
		}
	}
}

// compareRows handles the edges of a node that is in both graphs, at i and u.
// gained is scratch memory by position in now, and 0 before and after.
func (c *change) compareRows(i, u int, gained []float64) {
	old, now := c.old, c.now
	for k := now.Offsets[u]; k < now.Offsets[u+1]; k++ {
		gained[now.Targets[k]] = now.Weight(k)
	}
	weakened := false
	for k := old.Offsets[i]; k < old.Offsets[i+1]; k++ {
		j := old.Targets[k]
		if v := c.is[j]; v != carry.Absent {
			weakened = weakened || c.labels[i] == c.labels[j] && gained[v] < old.Weight(k)
			gained[v] = max(gained[v]-old.Weight(k), 0)
		}
	}
	if weakened {
		c.dissolveAround(i)
	}
	for _, v := range now.Targets[now.Offsets[u]:now.Offsets[u+1]] {
		if j := c.was[v]; int(v) > u && j != carry.Absent && gained[v] > 0 {
			if a, b := c.labels[i], c.labels[j]; a == b || c.mergeGains(a, b, gained[v]) {
				c.dissolved[a], c.dissolved[b] = true, true
				c.pair(u, int(v))
			}
		}
		gained[v] = 0
	}
}

// mergeGains reports whether adding weight Δ between two communities makes their
// union better: w + Δ > γ (d_a + Δ)(d_b + Δ) / 2(m + Δ).
func (c *change) mergeGains(a, b int32, delta float64) bool {
	share := (c.volume[b] + delta) / (c.total + delta) / 2
	return c.between[[2]int32{min(a, b), max(a, b)}]+delta > c.resolution*share*(c.volume[a]+delta)
}

func (c *change) dissolveAround(i int) {
	c.dissolved[c.labels[i]] = true
	for _, j := range c.old.Targets[c.old.Offsets[i]:c.old.Offsets[i+1]] {
		c.dissolved[c.labels[j]] = true
	}
}

// arrive handles a new node. It is paired only if one edge outweighs all others.
func (c *change) arrive(u int) {
	heaviest, most := -1, 0.0
	for k := c.now.Offsets[u]; k < c.now.Offsets[u+1]; k++ {
		v, weight := c.now.Targets[k], c.now.Weight(k)
		if j := c.was[v]; j != carry.Absent {
			c.dissolved[c.labels[j]] = true
		}
		if weight > most {
			heaviest, most = int(v), weight
		} else if weight == most {
			heaviest = -1
		}
	}
	if heaviest >= 0 {
		c.pair(u, heaviest)
	}
}

// pair starts two nodes together. A node stays with the first pair it is in, and
// a later partner joins it there.
func (c *change) pair(u, v int) {
	switch a, b := &c.start[u], &c.start[v]; {
	case *a == snapshot.Unassigned && *b == snapshot.Unassigned:
		*a, *b = c.unused, c.unused
		c.unused++
	case *a == snapshot.Unassigned:
		*a = *b
	case *b == snapshot.Unassigned:
		*b = *a
	}
}
