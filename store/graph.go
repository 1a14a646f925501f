package store

import (
	"slices"

	"github.com/theseus/theseus/internal/wire"
	"github.com/theseus/theseus/store/snapshot"
)

// How the weights of a graph are written.
const (
	unitWeights byte = iota
	wholeWeights
	floatWeights
)

// PutGraph adds the snapshot of a step.
func (b *Batch) PutGraph(step int, g *snapshot.Graph) {
	weights := unitWeights
	if g.Weights != nil {
		weights = wholeWeights
		if slices.ContainsFunc(g.Weights, func(w float64) bool { return w > 1<<53 || w != float64(uint64(w)) }) {
			weights = floatWeights
		}
	}
	w := make(wire.Writer, 0, 16+2*g.Len()+3*g.EdgeCount())
	w.Byte(weights)
	w.Int(g.Len())
	w.Int(g.EdgeCount())
	var previous uint32
	for _, id := range g.Nodes {
		w.Signed(int64(id) - int64(previous))
		previous = id
	}
	for u := range uint32(g.Len()) {
		i, end := g.Offsets[u], g.Offsets[u+1]
		for i < end && g.Targets[i] < u {
			i++
		}
		w.Int(int(end - i))
		for previous = u; i < end; i++ {
			w.Int(int(g.Targets[i] - previous))
			previous = g.Targets[i]
			switch weights {
			case wholeWeights:
				w.Uvarint(uint64(g.Weights[i]))
			case floatWeights:
				w.F64(g.Weights[i])
			}
		}
	}
	b.put(at(kindGraphs, 0, step), w)
}

// Graph returns the snapshot of a step. It is empty if the step has none.
func (r *Reader) Graph(step int) (g *snapshot.Graph, err error) {
	defer guard(r.store.path, &err, trapFaults())
	return r.graph(step), nil
}

func (r *Reader) graph(step int) *snapshot.Graph {
	if !r.step(step).HasGraph {
		return snapshot.NewGraph(nil, nil)
	}
	a := at(kindGraphs, 0, step)
	f := wire.NewReader(r.whole(a))
	weights := f.Byte()
	g := &snapshot.Graph{Nodes: make([]uint32, f.Count())}
	g.Offsets, g.Targets = make([]uint32, g.Len()+1), make([]uint32, 2*f.Count())
	if weights != unitWeights {
		g.Weights = make([]float64, len(g.Targets))
	}
	var id int64
	for u := range g.Nodes {
		id += f.Signed()
		g.Nodes[u] = uint32(id)
	}

	// One pass counts the degrees, and a second fills both ends' rows.
	rows := *f
	eachEdge(&rows, g.Len(), weights, func(u, v uint32, _ float64) {
		g.Offsets[u+1]++
		g.Offsets[v+1]++
	})
	for u := range g.Nodes {
		g.Offsets[u+1] += g.Offsets[u]
	}
	next := slices.Clone(g.Offsets)
	eachEdge(f, g.Len(), weights, func(u, v uint32, weight float64) {
		g.Targets[next[u]], g.Targets[next[v]] = v, u
		if g.Weights != nil {
			g.Weights[next[u]], g.Weights[next[v]] = weight, weight
		}
		next[u]++
		next[v]++
	})
	finish(a, f)
	return g
}

func eachEdge(f *wire.Reader, nodes int, weights byte, visit func(u, v uint32, weight float64)) {
	for u := range uint32(nodes) {
		v := u
		for range f.Count() {
			v += uint32(f.Uvarint())
			weight := 1.0
			switch weights {
			case wholeWeights:
				weight = float64(f.Uvarint())
			case floatWeights:
				weight = f.F64()
			}
			visit(u, v, weight)
		}
	}
}
