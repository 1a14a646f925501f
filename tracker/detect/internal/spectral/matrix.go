package spectral

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/theseus/theseus/store/snapshot"
)

// Rescale returns g with its weights divided by Σw²/Σw. Sums of weights then
// cannot overflow, and a mean weight p per pair of nodes has the variance
// p(1 − p) that an unweighted graph has.
func Rescale(g *snapshot.Graph) *snapshot.Graph {
	if len(g.Weights) == 0 {
		return g
	}
	top := slices.Max(g.Weights)
	if top == 0 {
		return g
	}
	scaled := *g
	scaled.Weights = make([]float64, len(g.Weights))
	var sum, squares float64
	for i, weight := range g.Weights {
		weight /= top
		scaled.Weights[i], sum, squares = weight, sum+weight, squares+weight*weight
	}
	floats.Scale(sum/squares, scaled.Weights)
	return &scaled
}

// walk is a graph with the square roots of its degrees.
type walk struct {
	g            *snapshot.Graph
	loops, roots []float64
	// rank holds each node's place within its component.
	rank []uint32
}

func newWalk(g *snapshot.Graph, loops []float64) *walk {
	if loops == nil {
		loops = make([]float64, g.Len())
	}
	w := &walk{g: g, loops: loops, roots: slices.Clone(loops), rank: make([]uint32, g.Len())}
	for u := range w.roots {
		for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
			w.roots[u] += g.Weight(i)
		}
		w.roots[u] = math.Sqrt(w.roots[u])
	}
	return w
}

// components returns the sets that edges of positive weight connect, largest first.
func (w *walk) components() (components [][]uint32) {
	g, seen := w.g, make([]bool, w.g.Len())
	for first, root := range w.roots {
		if seen[first] || root == 0 {
			continue
		}
		seen[first] = true
		members := []uint32{uint32(first)}
		for next := 0; next < len(members); next++ {
			u := members[next]
			w.rank[u] = uint32(next)
			for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
				if v := g.Targets[i]; !seen[v] && g.Weight(i) > 0 {
					seen[v], members = true, append(members, v)
				}
			}
		}
		components = append(components, members)
	}
	slices.SortStableFunc(components, func(a, b []uint32) int { return len(b) - len(a) })
	return components
}

// matrix is D^(−1/2) A D^(−1/2) in compressed rows.
type matrix struct {
	offsets []int
	columns []uint32
	values  []float64
}

// restrict returns the matrix of one component.
func (w *walk) restrict(members []uint32) *matrix {
	g, entries := w.g, len(members)
	for _, u := range members {
		entries += int(g.Offsets[u+1] - g.Offsets[u])
	}
	m := &matrix{make([]int, 1, len(members)+1), make([]uint32, 0, entries), make([]float64, 0, entries)}
	add := func(u, v uint32, weight float64) {
		if weight > 0 {
			m.columns, m.values = append(m.columns, w.rank[v]), append(m.values, weight/w.roots[u]/w.roots[v])
		}
	}
	for _, u := range members {
		add(u, u, w.loops[u])
		for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
			add(u, g.Targets[i], g.Weight(i))
		}
		m.offsets = append(m.offsets, len(m.columns))
	}
	return m
}

func (m *matrix) size() int { return len(m.offsets) - 1 }

// multiply sets y to scale·(M − shift·I)·x + keep·y.
func (m *matrix) multiply(y, x *mat.Dense, scale, shift, keep float64) {
	from := x.RawMatrix()
	for u := range m.size() {
		row := y.RawRowView(u)
		floats.Scale(keep, row)
		floats.AddScaled(row, -scale*shift, x.RawRowView(u))
		for i := m.offsets[u]; i < m.offsets[u+1]; i++ {
			floats.AddScaled(row, scale*m.values[i], from.Data[int(m.columns[i])*from.Stride:][:len(row)])
		}
	}
}
