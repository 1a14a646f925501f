package modularity

// coarsen builds next, whose count nodes are the groups in l.parent. Each starts
// in the community of its members, which must be numbered below count.
func (e *Engine) coarsen(l, next *level, count int) {
	starts := resize(e.starts, count+2)
	clear(starts)
	for _, p := range l.parent {
		starts[p+2]++
	}
	for p := range count {
		starts[p+2] += starts[p+1]
	}
	members := resize(e.queue, l.len())
	for u, p := range l.parent {
		members[starts[p+1]] = int32(u)
		starts[p+1]++
	}
	e.starts, e.queue = starts, members

	next.offsets = resize(next.offsets, count+1)
	next.degree, next.community = resize(next.degree, count), resize(next.community, count)
	most := min(int64(len(l.targets)), int64(count)*int64(count))
	targets, weights := resize(next.targets, int(most))[:0], resize(next.weights, int(most))[:0]
	for p := range int32(count) {
		degree, linked := 0.0, 0
		for i := starts[p]; i < starts[p+1]; i++ {
			if i%batch == 0 {
				e.fetch(l, members[i:])
			}
			u := members[i]
			degree += l.degree[u]
			linked = e.gather(l, u, l.parent, linked)
		}
		for _, q := range e.touched[:linked] {
			if q != p {
				targets, weights = append(targets, uint32(q)), append(weights, e.link[q])
			}
			e.link[q] = 0
		}
		next.offsets[p+1], next.degree[p] = uint32(len(targets)), degree
		next.community[p] = l.community[members[starts[p]]]
	}
	next.targets, next.weights = targets, weights
}

// inherit gives each node the community of its parent in next.
func (l *level) inherit(next *level) {
	for u, p := range l.parent {
		l.community[u] = next.community[p]
	}
}
