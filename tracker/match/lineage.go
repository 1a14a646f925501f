package match

import "github.com/theseus/theseus/store/snapshot"

// revival is the least Jaccard index at which a dormant lineage claims a
// community without a link to it.
const revival = 0.5

// descend gives each community a lineage. The closest pair passes its lineage
// on, then the closest of those that remain, and so on. Parents holds the pair
// that each community inherited through, or nil.
func (m *Matcher) descend(pairs []pair, communities []snapshot.Community) (descents []snapshot.Descent, parents []*pair) {
	descents, parents = make([]snapshot.Descent, len(communities)), make([]*pair, len(communities))
	labels := ownLabels(communities)
	taken := make(map[snapshot.LineageID]bool, len(communities))
	for i, p := range pairs {
		s := &m.sources[p.from]
		if parents[p.to] != nil || labels[p.to] != 0 || s.is(labelled) || taken[s.descent.Lineage] {
			continue
		}
		if p.linked || m.gap(s) > 0 && p.jaccard >= revival {
			descents[p.to], parents[p.to], taken[s.descent.Lineage] = s.descent, &pairs[i], true
		}
	}
	for i, label := range labels {
		if label != 0 {
			descents[i] = m.identities[label]
		}
		if descents[i].Lineage == 0 {
			m.lineages++
			descents[i].Lineage = m.lineages
		}
		if label != 0 {
			m.identities[label] = m.bequest(communities[i], descents[i])
		}
	}
	return descents, parents
}

// bequest returns the descent of the next community in c's lineage.
func (m *Matcher) bequest(c snapshot.Community, d snapshot.Descent) snapshot.Descent {
	return snapshot.Descent{Lineage: d.Lineage, Previous: snapshot.CommunityID{Step: m.step, Number: c.Number}}
}

// ownLabels returns the identities of communities. One that is repeated counts
// only the first time, as a lineage has one community a step.
func ownLabels(communities []snapshot.Community) []uint32 {
	labels, seen := make([]uint32, len(communities)), map[uint32]bool{}
	for i, c := range communities {
		if c.Identity != 0 && !seen[c.Identity] {
			labels[i], seen[c.Identity] = c.Identity, true
		}
	}
	return labels
}
