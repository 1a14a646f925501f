// Package memory sums the windows of a stream of interactions into one graph in
// which older windows fade. A single window is too small a sample to show a
// community whole.
package memory

import (
	"math"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/carry"
)

const (
	// strength is the mean degree that every window is scaled to.
	strength = 5
	// horizon is the number of contacts of a node over which its past fades to 1/e.
	horizon = 120
	// slowest is the most that is kept from step to step, so that departed nodes fade.
	slowest = 0.98
	// An edge is dropped below faintest times the mean weight of a new one.
	faintest = 0.02
)

// Memory is the weighted sum of the windows so far. The zero value is empty.
// Methods return a new value and leave the old one as it is.
type Memory struct {
	sum *snapshot.Graph
	// peak is the number of edges in the largest recent window.
	peak float64
}

// Window prepares a window for the memory. Interactions come in bursts, so a count
// weighs as its fifth root. Crowded windows are the least selective, so every
// window gets the same mean degree.
func Window(g *snapshot.Graph) *snapshot.Graph {
	window := &snapshot.Graph{Nodes: g.Nodes, Offsets: g.Offsets, Targets: g.Targets, Weights: make([]float64, len(g.Targets))}
	total := 0.0
	for i := range window.Weights {
		window.Weights[i] = math.Pow(g.Weight(uint32(i)), 0.2)
		total += window.Weights[i]
	}
	for i, weight := range window.Weights {
		if weight > 0 {
			window.Weights[i] = weight / total * strength * float64(g.Len())
		}
	}
	return window
}

func (m Memory) graph() *snapshot.Graph {
	if m.sum == nil {
		return &snapshot.Graph{}
	}
	return m.sum
}

// Retention returns the share of the past to keep beside a window, so that the
// memory spans about horizon contacts of each node, whatever the window's width.
func (m Memory) Retention(window *snapshot.Graph) float64 {
	nodes := max(m.graph().Len(), window.Len(), 1)
	return min(slowest, math.Exp(-float64(len(window.Targets))/float64(nodes)/horizon))
}

// Add returns the memory with a window added to the share keep of the past. The
// nodes with the ids in forget lose their past altogether.
func (m Memory) Add(window *snapshot.Graph, keep float64, forget []uint32) Memory {
	past := m.graph()
	next := Memory{peak: max(m.peak*slowest, float64(window.EdgeCount()))}
	nodes, positions := slices.Clone(window.Nodes), carry.Positions(past.Nodes, window.Nodes)
	forgotten := carry.Positions(past.Nodes, forget)
	position := func(u uint32) uint32 {
		if positions[u] == carry.Absent {
			positions[u], nodes = int32(len(nodes)), append(nodes, past.Nodes[u])
		}
		return uint32(positions[u])
	}

	edges := slices.AppendSeq(make([]snapshot.Edge, 0, window.EdgeCount()+past.EdgeCount()), window.Edges())
	floor := next.cutoff(past) * keep
	if window.EdgeCount() > 0 {
		floor = max(floor, faintest*window.TotalWeight()/float64(window.EdgeCount()))
	}
	for e := range past.Edges() {
		if weight := e.Weight * keep; weight > floor && forgotten[e.U] == carry.Absent && forgotten[e.V] == carry.Absent {
			edges = append(edges, snapshot.Edge{U: position(e.U), V: position(e.V), Weight: weight})
		}
	}
	next.sum = snapshot.NewGraph(nodes, edges)
	return next
}

// cutoff returns the weight above which past has no more edges than there is
// room for: 16 windows' worth, and fewer as windows get large.
func (m Memory) cutoff(past *snapshot.Graph) float64 {
	room := int(min(16*m.peak, m.peak+1<<18))
	if past.EdgeCount() <= room {
		return 0
	}
	weights := make([]float64, 0, past.EdgeCount())
	for e := range past.Edges() {
		weights = append(weights, e.Weight)
	}
	slices.Sort(weights)
	return weights[len(weights)-room-1]
}

// Graph returns the graph to find communities in. Its first positions are those
// of the last window, and the nodes absent from that follow. A sum w weighs
// ln(1 + w), as a pair that meets again and again says less each time.
func (m Memory) Graph() *snapshot.Graph {
	sum := m.graph()
	g := &snapshot.Graph{Nodes: sum.Nodes, Offsets: sum.Offsets, Targets: sum.Targets, Weights: make([]float64, len(sum.Targets))}
	for i := range g.Weights {
		g.Weights[i] = math.Log1p(sum.Weight(uint32(i)))
	}
	return g
}

// Write saves the memory.
func (m Memory) Write(w *carry.Writer) {
	w.Graph(m.graph())
	w.Float(m.peak)
}

// Read returns a memory that Write saved.
func Read(r *carry.Reader) Memory {
	m := Memory{sum: r.Graph(), peak: r.Float()}
	r.Require(m.peak >= 0 && m.peak <= math.MaxUint32)
	return m
}
