package modularity

import "github.com/theseus/theseus/store/snapshot"

// Quality returns the modularity of a partition at a resolution. Labels are
// small, and Unassigned nodes count as communities of one. A graph without
// weight gives 0.
func Quality(g *snapshot.Graph, labels []int32, resolution float64) float64 {
	var count int32
	for _, label := range labels {
		count = max(count, label+1)
	}
	volumes := make([]float64, count)
	scale := unitScale(g.Weights)
	var inside, total, squares float64
	for u, label := range labels {
		degree, within := degreeWithin(g, u, labels, scale)
		total += degree
		if label == snapshot.Unassigned {
			squares += float64(degree * degree)
			continue
		}
		inside += within
		volumes[label] += degree
	}
	if total == 0 {
		return 0
	}
	for _, volume := range volumes {
		squares += float64(volume * volume)
	}
	return inside/total - resolution*squares/total/total
}

// degreeWithin returns u's degree, and the part of it that leads to u's own label.
func degreeWithin(g *snapshot.Graph, u int, labels []int32, scale float64) (degree, within float64) {
	from, to, label := g.Offsets[u], g.Offsets[u+1], labels[u]
	if g.Weights == nil {
		same := 0
		for _, v := range g.Targets[from:to] {
			if labels[v] == label {
				same++
			}
		}
		return float64(to - from), float64(same)
	}
	for i := from; i < to; i++ {
		weight := float64(g.Weights[i] * scale)
		degree += weight
		if labels[g.Targets[i]] == label {
			within += weight
		}
	}
	return degree, within
}
