// Package spectral clusters a graph by the eigenvectors of its normalised
// Laplacian L = I − D^(−1/2) A D^(−1/2), after Ng, Jordan and Weiss (2002), and
// takes the number of clusters from the widest gap between eigenvalues.
//
// It works with the largest eigenvalues μ = 1 − λ of I − L, whose eigenvectors
// are the same.
package spectral

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
)

// Smallest is the fewest nodes that make a community.
const Smallest = 3

// Range bounds the number of clusters: q⁻ and q of Beckus and Atia.
type Range struct{ Min, Max int }

// Rand returns random numbers that depend on a seed and on the degrees of g. So
// each step draws afresh, and there is no generator to save between steps.
func Rand(seed uint64, g *snapshot.Graph) *rand.Rand {
	hash := uint64(g.Len())
	for u := range g.Len() {
		hash = (hash ^ uint64(g.Offsets[u+1])) * 0x9e3779b97f4a7c15
		hash ^= hash >> 32
	}
	return rand.New(rand.NewPCG(seed, hash))
}

// Cluster returns a label from 0 up for each position, and Unassigned for nodes
// without weight. Loops is nil, or holds the diagonal of A.
//
// Each connected component is clustered on its own, into at most count.Max
// parts. The largest makes up what the others leave of count.Min.
func Cluster(ctx context.Context, g *snapshot.Graph, loops []float64, count Range, rng *rand.Rand) ([]int32, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	w := newWalk(g, loops)
	components := w.components()
	for _, members := range components[min(1, len(components)):] {
		if len(members) >= Smallest || w.loops[members[0]] > 0 {
			count.Min--
		}
	}
	labels := slices.Repeat([]int32{snapshot.Unassigned}, g.Len())
	var next int32
	for _, members := range components {
		parts, err := divide(ctx, w.restrict(members), count, rng)
		if err != nil {
			return nil, err
		}
		for i, u := range members {
			labels[u] = next + parts[i]
		}
		next += slices.Max(parts) + 1
		count.Min = 1
	}
	return labels, nil
}

func divide(ctx context.Context, m *matrix, count Range, rng *rand.Rand) ([]int32, error) {
	values, vectors, err := m.leading(ctx, count.Max+1, rng)
	if err != nil {
		return nil, err
	}
	return kMeans(ctx, vectors, eigengap(values, count), rng)
}

// eigengap returns the r in the range with the greatest λ_{r+1} − λ_r (Beckus and
// Atia, equation 24). Only r with λ_r < 1 count, as the other eigenvectors part
// nodes from their neighbours: a clique stays whole. Eigenvalues beyond the last
// are λ = 1, which is what the nodes inside a supernode would have.
func eigengap(values []float64, count Range) int {
	const zero = 1e-9
	best, widest := 1, -1.0
	for r := 1; r <= min(count.Max, len(values)) && values[r-1] > zero; r++ {
		gap := values[r-1]
		if r < len(values) {
			gap -= values[r]
		}
		if r <= count.Min || gap > widest+zero {
			best, widest = r, gap
		}
	}
	return best
}

// mostParts is the most communities that Split looks for in a connected graph.
const mostParts = 8

// Split returns a label from 0 up for each position if g holds several communities,
// and otherwise nil. It holds r of them if (λ_{r+1} − λ_r)/λ_{r+1} is above the
// threshold, and the widest such gap counts. Beckus and Atia (equation 10) try only
// r = 2, where three equal parts show no gap.
//
// Components too small to be a community stay Unassigned. Several larger ones
// count as a gap of 1, and are the parts.
func Split(ctx context.Context, g *snapshot.Graph, threshold float64, rng *rand.Rand) ([]int32, error) {
	w := newWalk(g, nil)
	components := slices.DeleteFunc(w.components(), func(c []uint32) bool { return len(c) < Smallest })
	if len(components) == 0 || threshold >= 1 {
		return nil, nil
	}
	labels := slices.Repeat([]int32{snapshot.Unassigned}, g.Len())
	if len(components) > 1 {
		for i, members := range components {
			for _, u := range members {
				labels[u] = int32(i)
			}
		}
		return labels, nil
	}
	values, vectors, err := w.restrict(components[0]).leading(ctx, mostParts+1, rng)
	if err != nil {
		return nil, err
	}
	r := eigengap(values, Range{2, min(mostParts, len(values)-1)})
	if r == 1 || values[r-1]-values[r] <= threshold*(1-values[r]) {
		return nil, nil
	}
	parts, err := kMeans(ctx, vectors, r, rng)
	for i, part := range parts {
		labels[components[0][i]] = part
	}
	return labels, err
}
