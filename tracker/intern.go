package tracker

import (
	"slices"

	"github.com/theseus/theseus/store/snapshot"
)

// intern rewrites lists of ids from one dictionary into ids of names, and
// returns how many distinct nodes they hold. New names get their ids in name
// order, so that ids do not depend on the order of rows.
func intern(names *snapshot.Names, from snapshot.NameList, lists [][]uint32) (distinct int) {
	const pending = 1 << 31
	var fresh []uint32
	old, met := newBits(names.Len()), newBits(from.Len())
	for _, list := range lists {
		for i, source := range list {
			id, exists := names.Find(from, source)
			switch {
			case !exists:
				if id = source | pending; met.add(source) {
					fresh = append(fresh, source)
				}
			case old.add(id):
				distinct++
			}
			list[i] = id
		}
	}
	if len(fresh) == 0 {
		return distinct
	}
	from.Sort(fresh)
	names.Grow(len(fresh))
	for _, source := range fresh {
		names.AddFrom(from, source)
	}
	for _, list := range lists {
		for i, id := range list {
			if id&pending != 0 {
				list[i], _ = names.Find(from, id&^pending)
			}
		}
	}
	return distinct + len(fresh)
}

type bits []uint64

func newBits(n int) bits { return make(bits, n/64+1) }

// add sets a bit, and reports whether it was clear.
func (b bits) add(i uint32) bool {
	word, mask := &b[i/64], uint64(1)<<(i%64)
	wasClear := *word&mask == 0
	*word |= mask
	return wasClear
}

// sortedSet sorts ids in place and drops repeats.
func sortedSet(ids []uint32) []uint32 {
	slices.Sort(ids)
	return slices.Compact(ids)
}
