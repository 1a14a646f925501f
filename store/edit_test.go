package store

import (
	"errors"
	"testing"

	"github.com/theseus/theseus/store/snapshot"
)

func TestAnOldReaderDoesNotHoldEveryState(t *testing.T) {
	s := tiny(t, func(b *Batch, _ *snapshot.Tracking) { b.PutState(1, 2, []byte("first")) })
	old := s.Reader()
	for range 5 {
		var b Batch
		b.PutState(1, 2, make([]byte, 1<<20))
		must(t, s.commit(old.Catalog(), &b, true))
	}
	held := 0
	for u := old.version.undo.Load(); u != nil; u = u.next.undo.Load() {
		for _, values := range u.values {
			held += len(values) * chunkSize
		}
	}
	if _, _, err := old.State(1, 2); held >= 1<<20 || !errors.Is(err, ErrChanged) {
		t.Fatalf("the reader holds %d bytes, and its state gives %v", held, err)
	}
}
