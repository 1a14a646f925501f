package tracker_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/theseus/theseus/query"
	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker"
	"github.com/theseus/theseus/tracker/match"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func temporaryStore(ctx context.Context) (st *store.Store, remove func()) {
	dir, err := os.MkdirTemp("", "theseus")
	check(err)
	st, err = store.Open(ctx, filepath.Join(dir, "example.db"), store.Options{})
	check(err)
	return st, func() {
		check(st.Close())
		check(os.RemoveAll(dir))
	}
}

func ExampleIngest() {
	ctx := context.Background()
	st, remove := temporaryStore(ctx)
	defer remove()

	_, err := tracker.Ingest(ctx, st, []string{"../testdata/orchestra.csv"}, tracker.Options{})
	check(err)
	filter := query.EventFilter{Types: snapshot.Merge | snapshot.Split | snapshot.Resurge}
	for event, err := range query.New(st, "").Events(ctx, filter) {
		check(err)
		fmt.Println(event.Time, event.Type, "of", event.Subject().Size, "instruments")
	}
	// Output:
	// 2025-03-01 merge of 11 instruments
	// 2025-05-01 split of 10 instruments
	// 2025-06-01 resurge of 5 instruments
}

func ExampleAppend() {
	ctx := context.Background()
	st, remove := temporaryStore(ctx)
	defer remove()

	for _, communities := range [][][]string{
		{{"a", "b", "c"}, {"x", "y", "z"}},
		{{"a", "b", "c", "x", "y", "z"}},
	} {
		_, err := tracker.Append(ctx, st, tracker.Snapshot{Communities: communities}, tracker.Options{})
		check(err)
	}
	for link, err := range query.New(st, "").Links(ctx, query.Span{}) {
		check(err)
		fmt.Println(link.From.ID, link.To.ID, link.Events)
	}
	// Output:
	// s1c1 s2c1 merge
	// s1c2 s2c1 merge
}

func ExampleRetrack() {
	ctx := context.Background()
	st, remove := temporaryStore(ctx)
	defer remove()
	_, err := tracker.Ingest(ctx, st, []string{"../testdata/orchestra.csv"}, tracker.Options{})
	check(err)

	strict := tracker.Settings{Match: match.Options{Method: "jaccard", Threshold: 0.6}}
	check(tracker.Retrack(ctx, st, "strict", tracker.RetrackOptions{Settings: strict}))
	both, err := query.Compare(ctx, st, "main", "strict")
	check(err)
	fmt.Println(both.A.Links, "links, then", both.B.Links)
	// Output: 30 links, then 27
}
