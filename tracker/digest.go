package tracker

import (
	"math"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/ingest"
)

// A digest is a sum of hashes of rows, so it ignores their order, and the digest
// of a step is the sum of those of its parts. Stores keep digests: these
// functions are part of the file format.

// chain folds a value into a hash, with the finaliser of SplitMix64.
func chain(hash, value uint64) uint64 {
	x := hash*0x9e3779b97f4a7c15 + value + 1
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func rowHash(names snapshot.NameList, row snapshot.Edge, time float64) uint64 {
	return chain(chain(names.Hash(row.U), names.Hash(row.V))^math.Float64bits(row.Weight), math.Float64bits(time))
}

func memberHash(names snapshot.NameList, number int, id uint32) uint64 {
	return chain(uint64(number), names.Hash(id))
}

// digests returns the digest of the whole step, then of each part of a log.
func digests(in *ingest.Step) []uint64 {
	sums := []uint64{0}
	if in.Log != nil {
		start := 0
		for _, part := range in.Log.Parts {
			var sum uint64
			for i := start; i < start+part.Rows; i++ {
				sum += rowHash(in.Names, in.Rows[i], in.Log.Times[i])
			}
			sums[0] += sum
			sums, start = append(sums, sum), start+part.Rows
		}
		return sums
	}
	for _, row := range in.Rows {
		sums[0] += rowHash(in.Names, row, 0)
	}
	for _, id := range in.Nodes {
		sums[0] += memberHash(in.Names, 0, id)
	}
	for _, c := range in.Communities {
		for _, id := range c.Members {
			sums[0] += memberHash(in.Names, c.Number, id)
		}
	}
	return sums
}

// joinDigests keeps the first of current in front, and every other digest once.
func joinDigests(current []uint64, earlier ...[]uint64) []uint64 {
	rest := slices.Concat(append(earlier, current)...)
	slices.Sort(rest)
	rest = slices.DeleteFunc(slices.Compact(rest), func(d uint64) bool { return d == current[0] })
	return append([]uint64{current[0]}, rest...)
}
