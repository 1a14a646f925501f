package snapshot

import "iter"

// Edge joins two nodes with a weight that is finite and not negative.
type Edge struct {
	U, V   uint32
	Weight float64
}

// Graph is an undirected weighted graph without self-loops, in compressed
// sparse rows. Every edge appears in the rows of both its ends. The zero value
// is the empty graph. A Graph is never changed once it is built.
type Graph struct {
	// Nodes holds the id of the node at each position. The nodes are in name
	// order, so the ids need not ascend.
	Nodes []uint32
	// Offsets bounds the rows: row u is Targets[Offsets[u]:Offsets[u+1]].
	Offsets []uint32
	// Targets holds the positions of neighbours, ascending within a row.
	Targets []uint32
	// Weights runs beside Targets. It is nil when every weight is 1.
	Weights []float64
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.Nodes) }

// EdgeCount returns the number of edges.
func (g *Graph) EdgeCount() int { return len(g.Targets) / 2 }

// Weight returns the weight of the entry Targets[i].
func (g *Graph) Weight(i uint32) float64 {
	if g.Weights == nil {
		return 1
	}
	return g.Weights[i]
}

// TotalWeight returns the sum of the weights of all edges.
func (g *Graph) TotalWeight() float64 {
	if g.Weights == nil {
		return float64(g.EdgeCount())
	}
	total := 0.0
	for edge := range g.Edges() {
		total += edge.Weight
	}
	return total
}

// Edges yields each edge once, as positions with U < V, in ascending order.
func (g *Graph) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range uint32(g.Len()) {
			for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
				if v := g.Targets[i]; v > u && !yield(Edge{u, v, g.Weight(i)}) {
					return
				}
			}
		}
	}
}

// Modularity returns Σ_c [w_c/m − (d_c/2m)²] over the communities in labels,
// where w_c is the weight inside c, d_c its degree and m the total weight.
// Unassigned nodes count as communities of one. A graph without weight gives 0.
// Products are rounded before they are added, so every processor gives the same bits.
func (g *Graph) Modularity(labels []int32) float64 {
	var count int32
	for _, label := range labels {
		count = max(count, label+1)
	}
	degrees := make([]float64, count)
	var inside, total, squares float64
	for u, label := range labels {
		degree := 0.0
		for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
			weight := g.Weight(i)
			degree += weight
			if label != Unassigned && labels[g.Targets[i]] == label {
				inside += weight
			}
		}
		total += degree
		if label == Unassigned {
			squares += float64(degree * degree)
		} else {
			degrees[label] += degree
		}
	}
	if total == 0 {
		return 0
	}
	for _, degree := range degrees {
		squares += float64(degree * degree)
	}
	return inside/total - squares/total/total
}
