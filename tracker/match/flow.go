package match

import "github.com/theseus/theseus/store/snapshot"

const (
	// strays is the most members that are not yet a group.
	strays = 2
	// likeness is the least Jaccard index at which a community that has no other
	// origin is taken for a dormant one.
	likeness = 0.3
)

// flows is the linking of one step by the rules of flow.
type flows struct {
	*Matcher
	communities []snapshot.Community
	// leaves and arrives say which sources and communities have a link so far.
	leaves, arrives []bool
}

// linkFlows marks the pairs that are links. They come closest first.
func (m *Matcher) linkFlows(pairs []pair, communities []snapshot.Community) {
	f := flows{m, communities, make([]bool, len(m.sources)), make([]bool, len(communities))}
	f.linkConsecutive(pairs)
	f.linkReturns(pairs)
	f.linkLeftovers(pairs)
}

func (f *flows) link(p *pair) { p.linked, f.leaves[p.from], f.arrives[p.to] = true, true, true }

// linkConsecutive links a pair when most of one lies in the other, or when it
// reaches the threshold and shares a group that is a third of the smaller.
func (f *flows) linkConsecutive(pairs []pair) {
	// What each side shares with its closest free partner.
	kept, received := make([]int, len(f.sources)), make([]int, len(f.communities))
	for i := range pairs {
		p := &pairs[i]
		s, size := &f.sources[p.from], len(f.communities[p.to].Members)
		if f.gap(s) > 0 {
			continue
		}
		moved := p.shared
		switch {
		case kept[p.from] == 0 && received[p.to] == 0:
			kept[p.from], received[p.to] = moved, moved
		case kept[p.from] > 0 && received[p.to] > 0:
			// Two communities that overlap and both go on exchange nobody by that.
			moved = min(moved, s.size-kept[p.from], size-received[p.to])
		}
		smaller := min(s.size, size)
		if most(moved, smaller) || p.jaccard >= f.options.Threshold && moved > strays && 3*moved >= smaller {
			f.link(p)
		}
	}
}

// linkReturns links a community whose members were away to one that holds most
// of it, and to those without a consecutive link that lie mostly in it.
func (f *flows) linkReturns(pairs []pair) {
	var returns []*pair
	for i, p := range pairs {
		s := &f.sources[p.from]
		if f.gap(s) == 0 || s.is(closed|scattered) {
			continue
		}
		if most(p.shared, s.size) || !f.arrives[p.to] && most(p.shared, len(f.communities[p.to].Members)) {
			returns = append(returns, &pairs[i])
		}
	}
	for _, p := range returns {
		f.link(p)
	}
}

// linkLeftovers joins, one to one, what would otherwise be a death and a birth.
// Such a link can never make a merge or a split, so it needs less evidence.
func (f *flows) linkLeftovers(pairs []pair) {
	for i, p := range pairs {
		s := &f.sources[p.from]
		if s.is(closed) || f.leaves[p.from] || f.arrives[p.to] {
			continue
		}
		if p.jaccard >= f.options.Threshold && (f.gap(s) == 0 || p.jaccard >= likeness) {
			f.link(&pairs[i])
		}
	}
}
