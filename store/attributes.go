package store

import (
	"encoding/binary"
	"maps"
	"slices"
	"sort"

	"github.com/theseus/theseus/internal/wire"
)

// PutAttributes replaces the node attributes. Each row runs beside
// Catalog.Attributes, and may name a node that has not appeared yet.
func (b *Batch) PutAttributes(rows map[string][]string) {
	var w wire.Writer
	w.U32(len(rows))
	w = append(w, make([]byte, 8*(len(rows)+1))...)
	for i, name := range slices.Sorted(maps.Keys(rows)) {
		binary.LittleEndian.PutUint64(w[4+8*i:], uint64(len(w)))
		w.Text(name)
		w.Int(len(rows[name]))
		for _, value := range rows[name] {
			w.Text(value)
		}
	}
	binary.LittleEndian.PutUint64(w[4+8*len(rows):], uint64(len(w)))
	b.put(at(kindAttributes, 0, 0), w)
}

// Attributes returns a node's values beside Catalog.Attributes, or nil if it has none.
func (r *Reader) Attributes(name string) (values []string, err error) {
	defer guard(r.store.path, &err, trapFaults())
	count := r.attributeCount()
	i := sort.Search(count, func(i int) bool { return r.attributeRow(i).Text() >= name })
	if i < count {
		if row := r.attributeRow(i); row.Text() == name {
			return texts(row), nil
		}
	}
	return nil, nil
}

// AllAttributes returns the attribute values of every node that has any.
func (r *Reader) AllAttributes() (rows map[string][]string, err error) {
	defer guard(r.store.path, &err, trapFaults())
	rows = map[string][]string{}
	for i := range r.attributeCount() {
		row := r.attributeRow(i)
		name := row.Text()
		rows[name] = texts(row)
	}
	return rows, nil
}

func (r *Reader) attributeCount() int {
	if len(r.version.catalog.Attributes) == 0 {
		return 0
	}
	return r.record(kindAttributes, 0, 0).u32(0)
}

func (r *Reader) attributeRow(i int) *wire.Reader {
	table := r.record(kindAttributes, 0, 0)
	bounds := wire.NewReader(table.At(4+8*i, 16))
	start, end := int(bounds.U64()), int(bounds.U64())
	return wire.NewReader(table.At(start, end-start))
}

func texts(f *wire.Reader) []string {
	values := make([]string, f.Count())
	for i := range values {
		values[i] = f.Text()
	}
	return values
}
