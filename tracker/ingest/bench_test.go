package ingest

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// workloads returns files of n rows in the forms that have paths of their own.
func workloads(n int) []example {
	random := rand.New(rand.NewPCG(1, 0))
	rows := func(format string) string {
		return rowsOf(n, func(int) string { return fmt.Sprintf(format, random.IntN(1000), random.IntN(1000), random.IntN(10)) })
	}
	return []example{
		{name: "numbers", input: rows("%[1]d %[2]d")},
		{name: "names", input: "source,target,weight\n" + rows("n%d,\"n%d\",%d.5")},
		{name: "log", input: "source,target,time\n" + rows("%d,%d,160000000%d"), Options: Options{Window: "1d"}},
		{name: "dates", input: "source,target,time\n" + rows("%d,%d,2020-01-1%d"), Options: Options{Window: "month"}},
		{name: "json", input: rows(`{"source":%d,"target":"n%d","weight":%d}`)},
	}
}

func TestRowsAreNotAllocated(t *testing.T) {
	const rows = 50_000
	for _, w := range workloads(rows) {
		folder := files{"x": w.input.(string)}.write(t)
		// Working out the format takes a few thousand, and the race detector empties the pools of encoding/json.
		if n := testing.AllocsPerRun(1, func() { check(readAll(t, w.Options, folder).err) }); n > rows/5 && w.name != "json" {
			t.Errorf("%s: %v allocations for %d rows", w.name, n, rows)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, w := range workloads(1_000_000) {
		b.Run(w.name, func(b *testing.B) {
			folder := files{"x": w.input.(string)}.write(b)
			b.SetBytes(int64(len(w.input.(string))))
			b.ReportAllocs()
			for b.Loop() {
				check(readAll(b, w.Options, folder).err)
			}
		})
	}
}
