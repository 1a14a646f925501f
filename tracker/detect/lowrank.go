package detect

import (
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/lowrank"
)

// meanEdgeWeight returns the mean weight of g's edges, or 1 if that is 0.
// Methods that add weights of their own to a graph measure them in this unit.
func meanEdgeWeight(g *snapshot.Graph) float64 {
	mean := 0.0
	for i, weight := range g.Weights {
		mean += (weight - mean) / float64(i+1) // a sum could overflow
	}
	if mean == 0 {
		return 1
	}
	return mean
}

// addGraphRow adds u's edges to m's open row, with weights times scale/unit and
// columns counted from first. It returns their sum.
func addGraphRow(m *lowrank.Matrix, g *snapshot.Graph, u, first int, scale, unit float64) (degree float64) {
	for i := g.Offsets[u]; i < g.Offsets[u+1]; i++ {
		weight := float64(g.Weight(i) / unit * scale)
		m.Edge(first+int(g.Targets[i]), weight)
		degree += weight
	}
	return degree
}

// nullFactor returns −γ/2m, the factor of modularity's null model.
func nullFactor(resolution, totalDegree float64) float64 {
	if totalDegree == 0 {
		return 0
	}
	return -resolution / totalDegree
}
