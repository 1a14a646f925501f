// Package radix sorts node ids in linear time.
package radix

import "slices"

// Sorter keeps its scratch space between calls. The zero value is ready to use.
type Sorter struct{ scratch []uint32 }

// Sort sorts ids in place, and returns them.
func (s *Sorter) Sort(ids []uint32) []uint32 {
	const tooFew = 48 // to pay for the tables
	if len(ids) < tooFew || slices.IsSorted(ids) {
		slices.Sort(ids)
		return ids
	}
	s.scratch = slices.Grow(s.scratch[:0], len(ids))[:len(ids)]
	var counts [4][256]uint32
	for _, id := range ids {
		counts[0][uint8(id)]++
		counts[1][uint8(id>>8)]++
		counts[2][uint8(id>>16)]++
		counts[3][id>>24]++
	}
	from, to := ids, s.scratch
	for digit := range counts {
		shift, next := 8*uint(digit)&31, &counts[digit]
		if int(next[uint8(ids[0]>>shift)]) == len(ids) {
			continue
		}
		var sum uint32
		for i, count := range next {
			next[i], sum = sum, sum+count
		}
		for _, id := range from {
			slot := &next[uint8(id>>shift)]
			to[*slot] = id
			*slot++
		}
		from, to = to, from
	}
	copy(ids, from)
	return ids
}
