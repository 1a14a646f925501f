package export_test

import (
	"context"
	"log"
	"os"
	"path/filepath"

	"github.com/theseus/theseus/query/export"
	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/tracker"
)

func ExampleWrite() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "example")
	defer func() { _ = os.RemoveAll(dir) }()
	st, err := store.Open(ctx, filepath.Join(dir, "example.db"), store.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = st.Close() }()
	for _, s := range []tracker.Snapshot{
		{Label: "spring", Communities: [][]string{{"a", "b", "c", "d"}, {"e", "f", "g"}}},
		{Label: "summer", Communities: [][]string{{"a", "b", "c", "d", "e", "f", "g"}}},
	} {
		if _, err := tracker.Append(ctx, st, s, tracker.Options{}); err != nil {
			log.Fatal(err)
		}
	}
	if err := export.Write(ctx, os.Stdout, st, export.Options{Table: export.Chains}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// lineage,step,time,community,size,events,from,to
	// L1,1,spring,s1c1,4,birth,,s2c1
	// L1,2,summer,s2c1,7,merge,s1c1 s1c2,
	// L2,1,spring,s1c2,3,birth merge,,s2c1
}
