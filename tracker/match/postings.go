package match

import (
	"math"

	"github.com/theseus/theseus/store/snapshot"
)

// postings finds the communities that hold a node at one step.
//
// A node's entry, less base, is the index of its community or, past those, of a
// cell. Entries below base are left from earlier steps, so the table is never cleared.
type postings struct {
	table []uint32
	// sparse stands in for table when ids are far larger than the step.
	sparse    map[uint32]uint32
	base, end uint32
	count     uint32
	cells     []cell

	// shared is indexed by community, and is zero outside touched.
	shared  []int32
	touched []uint32
}

// cell adds a community to those of an entry, for a node that is in several.
type cell struct{ community, rest uint32 }

// fill replaces the postings by those of communities.
func (p *postings) fill(communities []snapshot.Community) {
	memberships, ids := 0, int64(0)
	for _, c := range communities {
		if n := len(c.Members); n > 0 {
			memberships, ids = memberships+n, max(ids, int64(c.Members[n-1])+1)
		}
	}
	p.sparse = nil
	switch {
	case ids <= int64(len(p.table)):
	case ids <= 32*int64(memberships)+4096:
		// The room to spare keeps a growing network from a new table at every step.
		p.table = make([]uint32, ids+ids/4)
	default:
		p.sparse = make(map[uint32]uint32, memberships)
	}
	if int64(p.end)+int64(memberships+len(communities)) >= math.MaxUint32 {
		clear(p.table)
		p.end = 0
	}
	p.base, p.count, p.cells = p.end+1, uint32(len(communities)), p.cells[:0]
	for i, c := range communities {
		p.add(uint32(i), c.Members)
	}
	p.end = p.base + p.count + uint32(len(p.cells))
	p.shared, p.touched = make([]int32, len(communities)), p.touched[:0]
}

func (p *postings) add(community uint32, members []uint32) {
	if p.sparse != nil {
		for _, id := range members {
			p.sparse[id] = p.join(p.sparse[id], community)
		}
		return
	}
	table, base := p.table, p.base
	for _, id := range members {
		if entry := table[id]; entry < base {
			table[id] = base + community
		} else {
			table[id] = p.join(entry, community)
		}
	}
}

// join returns an entry with one more community.
func (p *postings) join(entry, community uint32) uint32 {
	if entry < p.base {
		return p.base + community
	}
	p.cells = append(p.cells, cell{community, entry - p.base})
	return p.base + p.count + uint32(len(p.cells)-1)
}

// tally counts members by community into shared and touched, and returns how
// many are in any. It overwrites members.
func (p *postings) tally(members []uint32) (found int) {
	for _, c := range p.touched {
		p.shared[c] = 0
	}
	p.touched = p.touched[:0]
	p.lookUp(members)
	// Most members stay together, so runs of one entry are counted at once.
	for i := 0; i < len(members); {
		entry, from := members[i], i
		for i++; i < len(members) && members[i] == entry; {
			i++
		}
		if entry < p.base {
			continue
		}
		found += i - from
		for entry -= p.base; entry >= p.count; entry = p.cells[entry-p.count].rest {
			p.credit(p.cells[entry-p.count].community, i-from)
		}
		p.credit(entry, i-from)
	}
	return found
}

// lookUp replaces ids by their entries. In a loop of their own, the cache misses overlap.
func (p *postings) lookUp(ids []uint32) {
	if p.sparse != nil {
		for i, id := range ids {
			ids[i] = p.sparse[id]
		}
		return
	}
	table := p.table
	for i, id := range ids {
		if uint(id) < uint(len(table)) {
			ids[i] = table[id]
		} else {
			ids[i] = 0
		}
	}
}

func (p *postings) credit(community uint32, members int) {
	if p.shared[community] == 0 {
		p.touched = append(p.touched, community)
	}
	p.shared[community] += int32(members)
}

// overlaps returns the pairs that reach the threshold and, for flow, those in which
// most of one lies in the other and that could be a link.
func (m *Matcher) overlaps(communities []snapshot.Community) []pair {
	if len(m.sources) == 0 {
		return nil
	}
	m.postings.fill(communities)
	pairs := make([]pair, 0, len(communities))
	var members []uint32
	for from := range m.sources {
		s := &m.sources[from]
		members = s.members.unpack(members)
		found := m.postings.tally(members)
		consecutive := m.options.Method == flow && m.gap(s) == 0
		away := m.options.Method == flow && !s.is(scattered)
		for _, to := range m.postings.touched {
			shared, size := int(m.postings.shared[to]), len(communities[to].Members)
			j := jaccardIndex(shared, s.size, size)
			if j >= m.options.Threshold || consecutive && most(shared, s.size) || away && most(shared, size) {
				pairs = append(pairs, pair{from: from, to: int(to), shared: shared, jaccard: j})
			}
		}
		s.present = most(found, s.size)
	}
	return pairs
}
