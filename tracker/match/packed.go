package match

import (
	"math"
	"slices"
)

// packed holds ascending node ids in about two bytes each, as the differences
// between them. An id that is too far from the last follows in full after escape.
type packed []uint16

const escape = math.MaxUint16

// pack encodes members. It works in scratch, and returns that for the next call.
func pack(members []uint32, scratch packed) (p, spare packed) {
	scratch = slices.Grow(scratch[:0], 3*len(members))[:3*len(members)]
	var last uint32
	n := 0
	for _, id := range members {
		if id-last < escape {
			scratch[n] = uint16(id - last)
			n++
		} else {
			scratch[n], scratch[n+1], scratch[n+2] = escape, uint16(id>>16), uint16(id)
			n += 3
		}
		last = id
	}
	return slices.Clone(scratch[:n]), scratch
}

// unpack returns the ids, in buffer if it is large enough.
func (p packed) unpack(buffer []uint32) []uint32 {
	buffer = slices.Grow(buffer[:0], len(p))[:len(p)]
	var id uint32
	n := 0
	for i := 0; i < len(p); i++ {
		id += uint32(p[i])
		if p[i] == escape {
			id = uint32(p[i+1])<<16 | uint32(p[i+2])
			i += 2
		}
		buffer[n] = id
		n++
	}
	return buffer[:n]
}
