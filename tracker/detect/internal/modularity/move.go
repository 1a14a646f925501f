package modularity

import "context"

// slot describes a group of nodes. Both fields are read together, so they share
// a cache line.
type slot struct {
	volume float64 // the sum of the members' degrees
	link   float64 // the weight from the node in hand; 0 between nodes
}

// tolerance is the share of its degree that a node must gain to move. It lies
// above the rounding of coarse weights, so moves cannot go round in circles.
const tolerance = 1e-6

// gather adds the weight of u's edges to the slots of their far ends' groups.
// It appends newly linked groups to e.touched[:count], and returns the new count.
func (e *Engine) gather(l *level, u int32, group []int32, count int) int {
	from, to := l.offsets[u], l.offsets[u+1]
	slots, touched := e.slots, e.touched
	if len(l.weights) == 0 {
		for _, v := range l.targets[from:to] {
			c := group[v]
			s := &slots[c]
			touched[count] = c
			if s.link == 0 {
				count++
			}
			s.link++
		}
		return count
	}
	weights := l.weights[from:to]
	for i, v := range l.targets[from:to] {
		c := group[v]
		s := &slots[c]
		touched[count] = c
		if s.link == 0 {
			count++
		}
		s.link += float64(weights[i])
	}
	return count
}

// tally sets the volume and size of every community, and lists the empty ones.
func (e *Engine) tally(l *level) {
	e.sizes, e.vacant = resize(e.sizes, l.len()), e.vacant[:0]
	clear(e.sizes)
	clear(e.slots[:l.len()])
	for u, c := range l.community {
		e.slots[c].volume += l.degree[u]
		e.sizes[c]++
	}
	for c, size := range e.sizes {
		if size == 0 {
			e.vacant = append(e.vacant, int32(c))
		}
	}
}

// move takes nodes to the community that gains most, and looks again at the
// neighbours that a move leaves behind, until none is waiting. It returns the
// gain in units of weight.
func (e *Engine) move(ctx context.Context, l *level) (gained float64, err error) {
	n := l.len()
	e.tally(l)
	queue := e.shuffled(n)
	e.queued = resize(e.queued, n)
	queued, community, slots := e.queued, l.community, e.slots
	for u := range queued {
		queued[u] = true
	}
	head, tail := 0, 0
	for waiting, visits := n, 0; waiting > 0; waiting, visits = waiting-1, visits+1 {
		if visits%4096 == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		u := queue[head]
		if head++; head == n {
			head = 0
		}
		queued[u] = false

		count := e.gather(l, u, community, 0)
		degree, own := l.degree[u], community[u]
		cost := degree * e.penalty
		slots[own].volume -= degree
		stay := slots[own].link - float64(cost*slots[own].volume)
		best, most := own, stay+float64(tolerance*degree)
		for _, c := range e.touched[:count] {
			s := &slots[c]
			if gain := s.link - float64(cost*s.volume); gain > most {
				best, most = c, gain
			}
			s.link = 0
		}
		if most < 0 && e.sizes[own] > 1 {
			best, most = e.vacant[len(e.vacant)-1], 0
			e.vacant = e.vacant[:len(e.vacant)-1]
		}
		slots[best].volume += degree
		if best == own {
			continue
		}

		gained += most - stay
		community[u] = best
		e.sizes[best]++
		if e.sizes[own]--; e.sizes[own] == 0 {
			slots[own].volume = 0
			e.vacant = append(e.vacant, own)
		}
		for _, v := range l.targets[l.offsets[u]:l.offsets[u+1]] {
			if !queued[v] && community[v] != best {
				queued[v], queue[tail] = true, int32(v)
				waiting++
				if tail++; tail == n {
					tail = 0
				}
			}
		}
	}
	return gained, nil
}
