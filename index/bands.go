package index

import (
	"encoding/binary"
	"slices"
)

// EncodeBands returns the LSH index of signatures of the standard layout: their
// count, then for each band the sorted (key, position) pairs.
func EncodeBands(signatures []Signature) []byte {
	width := widthFor(len(signatures))
	out := make([]byte, 4, 4+Bands*len(signatures)*(4+width))
	binary.LittleEndian.PutUint32(out, uint32(len(signatures)))
	pairs := make([]uint64, len(signatures))
	for band := range Bands {
		for position, signature := range signatures {
			pairs[position] = uint64(signature.Band(band, Bands))<<32 | uint64(position)
		}
		slices.Sort(pairs)
		out = appendPairs(out, pairs, width)
	}
	return out
}

// Candidates returns the positions, ascending, of the indexed signatures that
// share a band with the given one.
func Candidates(bands Encoded, signature Signature) []int {
	count := readCell(bands.At(0, 4), 4)
	width := widthFor(count)
	var found []int
	for band := range Bands {
		found = findPairs(found, bands, 4+band*count*(4+width), count, width, signature.Band(band, Bands))
	}
	slices.Sort(found)
	return slices.Compact(found)
}
