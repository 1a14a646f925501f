package detect_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect"
)

// The bytes are written out from docs/methods/auto.md.
func TestAutoReadsTheDocumentedState(t *testing.T) {
	const (
		one, two = "\xbf\xe0\x03", "\x40"
		nodes    = "\x06\x14\x02\x02\x02\x02\x02" // ids 10 to 15
		labels   = nodes + "\x01\x01\x01\x02\x02\x02"
		// Two triangles, each edge of weight 2.
		memory = nodes + "\x06\x01" +
			"\x00\x00" + two + "\x00\x00" + two + "\x01\x00" + two +
			"\x02\x00" + two + "\x00\x00" + two + "\x01\x00" + two
	)
	state := []byte("auto/1\x00" + "\x03" + one + labels + memory + two + labels + "\x00" + "\x03" + "\x00" + "\x00")
	d := fixtureDetector(t, detect.Options{Windowed: true})
	if err := d.UnmarshalBinary(state); err != nil {
		t.Fatal(err)
	}
	if saved := fixtureState(t, d); !bytes.Equal(saved, state) {
		t.Errorf("read %q, and saved %q", state, saved)
	}
	// Only memory can place node 15, which has no edge in this window.
	pairs := snapshot.NewGraph([]uint32{10, 11, 13, 14, 15}, []snapshot.Edge{{U: 0, V: 1, Weight: 1}, {U: 2, V: 3, Weight: 1}})
	p, err := d.Detect(t.Context(), pairs)
	if err != nil || !slices.Equal(p.Labels, []int32{0, 0, 1, 1, 1}) {
		t.Errorf("got %v, %v", p.Labels, err)
	}
}
