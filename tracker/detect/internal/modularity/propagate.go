package modularity

import (
	"context"
	"math"
)

const (
	mostSweeps = 20
	// Propagation ends when fewer than one node in quietShare moves in a sweep.
	quietShare = 32
	// A community stops growing at one part in floodShare of the graph. The
	// largest ones decide most of modularity, and are left to exact moves.
	floodShare = 64
	// slack is what a move may lose, in units of the node's mean edge weight.
	slack = 0.25
)

// propagate grows communities from lone nodes, in sweeps of label propagation
// (Raghavan, Albert and Kumara, 2007) that refuse any move that costs much
// modularity.
//
// Among equally linked communities modularity prefers the smallest, so plain
// moving spends dozens of passes on trading nodes between tiny groups. Settling
// ties by lot lets the groups grow, and finds better communities sooner.
func (e *Engine) propagate(ctx context.Context, l *level) error {
	e.tally(l)
	order, community, volume := e.runs(l.len()), l.community, e.volume
	active := e.marks[:l.len()]
	for u := range active {
		active[u] = true
	}
	for range mostSweeps {
		moves := 0
		for i, u := range order {
			if i%batch == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if !active[u] || l.degree[u] == 0 {
				continue
			}
			active[u] = false
			own, degree := community[u], l.degree[u]
			best, lead := e.mostLinked(l, u)
			if best == own || volume[best] > e.total/floodShare {
				continue
			}
			loss := float64(degree*e.penalty*(volume[best]-volume[own]+degree)) - lead
			if loss*float64(len(l.row(u))) >= slack*degree {
				continue
			}
			volume[own] -= degree
			volume[best] += degree
			community[u] = best
			moves++
			for _, v := range l.row(u) {
				active[v] = true
			}
		}
		if moves <= l.len()/quietShare {
			break
		}
	}
	return nil
}

// mostLinked returns one of the communities with the most weight from u, and by
// how much it leads u's own.
func (e *Engine) mostLinked(l *level, u int32) (best int32, lead float64) {
	// A community's lot is a bijection of its label, so one maximum finds both
	// the weight and the winner. Positive floats sort as their bits do.
	const scramble, unscramble = 0x9e3779b1, 0x0e8b2f51
	salt := uint32(e.random.Uint64())
	around, link := e.groupsAround(l, u, l.community), e.link
	weights := l.rowWeights(u)[:len(around)]
	var top uint64
	for i, c := range around {
		sum := link[c] + weights[i]
		link[c] = sum
		top = max(top, uint64(math.Float32bits(sum))<<32|uint64((uint32(c)^salt)*scramble))
	}
	lead = float64(math.Float32frombits(uint32(top>>32)) - link[l.community[u]])
	for _, c := range around {
		link[c] = 0
	}
	return int32(uint32(top)*unscramble ^ salt), lead
}
