package tracker

import (
	"context"
	"slices"

	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/tracker/ingest"
)

// attributeTable holds values by node name, beside its columns.
type attributeTable struct {
	columns []string
	rows    map[string][]string
}

func readAttributes(ctx context.Context, path string) (*attributeTable, error) {
	if path == "" {
		return nil, nil
	}
	columns, rows, err := ingest.ReadAttributes(ctx, path)
	return &attributeTable{columns, rows}, err
}

// commit lays the table over the stored attributes, cell by cell.
func (t *attributeTable) commit(st *store.Store, w *store.Writer) error {
	r := st.Reader()
	c := r.Catalog()
	rows, err := r.AllAttributes()
	if err != nil {
		return err
	}
	for _, column := range t.columns {
		if !slices.Contains(c.Attributes, column) {
			c.Attributes = append(c.Attributes, column)
		}
	}
	for name := range t.rows {
		rows[name] = slices.Clip(rows[name])
	}
	for name, row := range rows {
		row = append(row, make([]string, len(c.Attributes)-len(row))...)
		for i, value := range t.rows[name] {
			if value != "" {
				row[slices.Index(c.Attributes, t.columns[i])] = value
			}
		}
		rows[name] = row
	}
	var b store.Batch
	b.PutAttributes(rows)
	return w.Commit(c, &b)
}
