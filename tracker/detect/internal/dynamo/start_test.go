package dynamo

import (
	"slices"
	"testing"

	"github.com/theseus/theseus/store/snapshot"
)

// triangles returns the triangles 0-1-2, 3-4-5 and 6-7-8 with the edge 2-3, on the
// given ids. The extra edges add weight.
func triangles(ids []uint32, extra ...snapshot.Edge) *snapshot.Graph {
	edges := append(slices.Clone(extra), snapshot.Edge{U: 2, V: 3, Weight: 1})
	for u := range uint32(9) {
		edges = append(edges, snapshot.Edge{U: u, V: u/3*3 + (u+1)%3, Weight: 1})
	}
	var kept []snapshot.Edge
	for _, e := range edges {
		if u, v := slices.Index(ids, e.U), slices.Index(ids, e.V); u >= 0 && v >= 0 {
			kept = append(kept, snapshot.Edge{U: uint32(u), V: uint32(v), Weight: e.Weight})
		}
	}
	return snapshot.NewGraph(ids, kept)
}

func TestRules(t *testing.T) {
	ten := []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	nine := ten[:9]
	plain := triangles(nine)
	with := func(u, v uint32, weight float64) *snapshot.Graph {
		return triangles(ten[:max(9, v+1)], snapshot.Edge{U: u, V: v, Weight: weight})
	}
	// A letter is a starting community, and a dot a node that starts alone.
	for _, c := range []struct {
		name     string
		old, now *snapshot.Graph
		want     string
	}{
		{"no change", plain, plain, "aaabbbccc"},
		{"added within", plain, with(0, 1, 1), "jj.bbbccc"},
		// Merging gains from Δ = (√(7² + 4·42) − 7)/2 = 3.87.
		{"added between, too little", plain, with(0, 6, 3.8), "aaabbbccc"},
		{"added between, enough", plain, with(0, 6, 3.9), "j..bbbj.."},
		{"lost within", with(0, 1, 1), plain, "...bbbccc"},
		{"lost within, at a border", with(0, 2, 1), plain, "......ccc"},
		{"lost between", with(0, 6, 1), plain, "aaabbbccc"},
		{"node added", plain, with(8, 9, 1), "aaabbb..jj"},
		{"node removed", plain, triangles([]uint32{0, 1, 3, 4, 5, 6, 7, 8}), ".....ccc"},
	} {
		var got []byte
		for _, label := range Start(c.old, []int32{0, 0, 0, 1, 1, 1, 2, 2, 2}, c.now, 1) {
			got = append(got, ".abcdefghijk"[label+1])
		}
		if string(got) != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
