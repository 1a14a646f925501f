package storetest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/theseus/theseus/store"
)

// Dump writes out all that a run says, and the steps beneath it. Two runs have
// the same results exactly when their dumps are equal.
func Dump(r *store.Reader, name string) (string, error) {
	run, err := r.Run(name)
	if err != nil {
		return "", err
	}
	names, err := r.Names(r.Catalog().Steps)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	note := func(value any, failure error) {
		if err == nil {
			err = failure
		}
		fmt.Fprintf(&out, "%v\n", value)
	}
	for id := range uint32(names.Len()) {
		fmt.Fprintf(&out, "%q ", names.Name(id))
	}
	for step := 1; step <= run.Info().Steps; step++ {
		s, failure := r.Step(step)
		s.Source, s.Digests = "", nil // these tell how the input was divided
		note(s, failure)
		note(r.Graph(step))
		note(r.Communities(run.Info().Detection, step))
		note(r.Choices(run.Info().Detection, step))
		note(run.Totals(step))
		note(run.Heads(step))
		note(run.Links(step))
		note(run.Deaths(step))
	}
	return out.String(), err
}

// MustDump is Dump of the store as it is now, and ends the test on an error.
func MustDump(t testing.TB, st *store.Store, run string) string {
	t.Helper()
	dump, err := Dump(st.Reader(), run)
	Must(t, err)
	return dump
}

// Same fails the test at the first line where two dumps differ.
func Same(t testing.TB, what, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s: line %d differs:\n got %.400s\nwant %.400s", what, i+1, gotLines[i], wantLines[i])
		}
	}
	if len(gotLines) != len(wantLines) {
		t.Fatalf("%s: got %d lines, want %d", what, len(gotLines), len(wantLines))
	}
}
