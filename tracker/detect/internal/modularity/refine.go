package modularity

import "github.com/theseus/theseus/tracker/detect/internal/hot"

// On a large level a node favours parts that have begun to grow, until they are
// partDegrees times its own degree. The next level then has a fifteenth of the
// nodes, not half. Leiden's guarantees hold for any choice among gaining moves.
const (
	favour      = 1.5
	partDegrees = 16
)

// refine divides each community into connected parts, in l.parent, and returns
// their number. Every node that is still alone joins the part that gains most.
func (e *Engine) refine(l *level) int {
	l.parent = resize(l.parent, l.len())
	part, volume, link, alone := l.parent, e.volume, e.link, e.marks
	for u := range part {
		part[u], volume[u], alone[u] = int32(u), l.degree[u], true
	}
	order, large := e.shuffled(l.len()), l.large()
	for i, u := range order {
		if i%batch == 0 {
			e.fetch(l, order[i:])
		}
		if !alone[u] {
			continue
		}
		count := e.gather(l, u, part, 0)
		cost := l.degree[u] * e.penalty
		best, most := u, 0.0
		for _, p := range e.touched[:count] {
			gain := float64(link[p]) - float64(cost*volume[p])
			if large && !alone[p] && volume[p] < partDegrees*l.degree[u] {
				gain *= favour
			}
			if gain > most && l.community[p] == l.community[u] {
				best, most = p, gain
			}
			link[p] = 0
		}
		if best != u {
			part[u], alone[best] = best, false
			volume[best] += l.degree[u]
		}
	}
	return e.renumber(part)
}

// components numbers the connected pieces of communities, in l.parent. Parting
// pieces that share no edge never lowers modularity.
func (e *Engine) components(l *level) {
	l.parent = resize(l.parent, l.len())
	// A forest in which every node points to itself or to an earlier node.
	up := l.parent
	for u := range int32(l.len()) {
		up[u] = u
		root := u
		for _, v := range e.earlierFellows(l, u) {
			for v = up[v]; up[v] != v; v = up[v] {
				up[v] = up[up[v]]
			}
			up[max(root, v)] = min(root, v)
			root = min(root, v)
		}
		up[u] = root
	}
	for u := range up {
		up[u] = up[up[u]]
	}
	e.renumber(up)
}

// earlierFellows returns the neighbours before u that share its community.
func (e *Engine) earlierFellows(l *level, u int32) []int32 {
	count, fellows, community, own := 0, e.around, l.community, l.community[u]
	for _, v := range l.row(u) {
		if int32(v) > u {
			break
		}
		fellows[count] = int32(v)
		count += hot.Bit(community[v] == own)
	}
	return fellows[:count]
}
