package snapshot

import (
	"math"
	"slices"
)

// FromRows builds the graph of rows between ids in names, with the extra nodes
// present even if no row names them. It overwrites rows.
//
// Repeated and reversed rows add up. But if whole says that the rows are one
// whole snapshot, and they list every edge once in each direction with the same
// weight, each edge counts once.
func FromRows(names NameList, rows []Edge, extra []uint32, whole bool) *Graph {
	positions := newPositions(names.Len(), len(rows)+len(extra))
	var nodes []uint32
	meet := func(id uint32) {
		if positions.get(id) == 0 {
			positions.set(id, 1)
			nodes = append(nodes, id)
		}
	}
	for _, row := range rows {
		meet(row.U)
		meet(row.V)
	}
	for _, id := range extra {
		meet(id)
	}
	names.Sort(nodes)
	for position, id := range nodes {
		positions.set(id, uint32(position))
	}
	for i, row := range rows {
		rows[i].U, rows[i].V = positions.get(row.U), positions.get(row.V)
	}
	if whole && mirrored(rows) {
		forward := slices.DeleteFunc(slices.Clone(rows), func(e Edge) bool { return e.U >= e.V })
		if g := NewGraph(nodes, forward); g.EdgeCount() == len(forward) {
			return g
		}
	}
	return NewGraph(nodes, rows)
}

// mirrored reports whether reversing every row gives the same rows again. It
// compares 64-bit sums of hashes, to spare sorting the rows twice.
func mirrored(rows []Edge) bool {
	balance := 0
	for _, e := range rows {
		if e.U < e.V {
			balance++
		} else if e.U > e.V {
			balance--
		}
	}
	if balance != 0 {
		return false
	}
	var sum uint64
	for _, e := range rows {
		weight := scramble(math.Float64bits(e.Weight))
		sum += scramble(uint64(e.U)<<32|uint64(e.V)^weight) - scramble(uint64(e.V)<<32|uint64(e.U)^weight)
	}
	return sum == 0
}

// positions maps ids to numbers, at a cost that follows the step's size even
// when the dictionary is far larger.
type positions struct {
	dense  []uint32
	sparse map[uint32]uint32
}

func newPositions(ids, uses int) positions {
	if ids > 64*uses {
		return positions{sparse: map[uint32]uint32{}}
	}
	return positions{dense: make([]uint32, ids)}
}

func (p positions) get(id uint32) uint32 {
	if p.sparse != nil {
		return p.sparse[id]
	}
	return p.dense[id]
}

func (p positions) set(id, value uint32) {
	if p.sparse != nil {
		p.sparse[id] = value
	} else {
		p.dense[id] = value
	}
}
