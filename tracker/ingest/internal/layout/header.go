package layout

import (
	"slices"
	"strings"

	"github.com/theseus/theseus/tracker/ingest/internal/natural"
	"github.com/theseus/theseus/tracker/ingest/internal/table"
	"github.com/theseus/theseus/tracker/ingest/internal/text"
)

const maxTitles = 10

// Find looks for the header of a table, and returns the rows below it. The
// answer is "yes" or "no" if the user has said whether there is one.
func Find(head table.Head, given Columns, answer string) (Layout, []table.Row, error) {
	rows := head.Sample
	if head.Names != nil {
		return Layout{Header: head.Names, Width: len(head.Names)}, rows, nil
	}
	if answer == "no" {
		return Layout{Width: widthOf(rows)}, rows, nil
	}
	if len(rows) > 0 && numbersColumns(rows[0].Cells, rows[1:]) {
		return numbered(rows[0], rows[1:], given)
	}
	for i, row := range rows[:min(len(rows), maxTitles+1)] {
		titles, body := rows[:i], rows[i+1:]
		if !isHeader(row.Cells, titles, body, given) {
			continue
		}
		if j := slices.IndexFunc(titles, func(title table.Row) bool { return likeData(title.Cells, body) }); j >= 0 {
			if !sure(row.Cells, given) || resembles(row.Cells, body) {
				break
			}
			return Layout{}, nil, text.Errorf(titles[j].Line,
				"this row lies above the header on line %d; move it, or pass --header no if that line is data", row.Line)
		}
		return headed(row, i, body), body, nil
	}
	if answer == "yes" && len(rows) > 0 {
		return headed(rows[0], 0, rows[1:]), rows[1:], nil
	}
	l := Layout{Width: widthOf(rows)}
	l.Header = commentedHeader(head.Comments, l.Width, given)
	return l, rows, nil
}

// numbered passes over a header that only numbers the columns, and any index below its blank.
func numbered(row table.Row, body []table.Row, given Columns) (Layout, []table.Row, error) {
	if given.Width() == 0 && !given.IsZero() {
		return headed(row, 0, body), body, nil
	}
	return Layout{HeaderLine: row.Line, Width: len(row.Cells), Indexed: row.Cells[0] == ""}, body, nil
}

func headed(row table.Row, titles int, body []table.Row) Layout {
	if len(row.Cells)+1 == widthOf(body) && countsRows(body) { // R names no column for its row numbers
		row.Cells = append([]string{""}, row.Cells...)
	}
	header := row.Cells[:max(table.Filled(row.Cells), min(len(row.Cells), widthOf(body)))]
	return Layout{Header: header, HeaderLine: row.Line, Titles: titles, Width: len(header)}
}

// widthOf returns the usual number of cells, without trailing ones that are always empty.
func widthOf(rows []table.Row) int {
	common, _ := table.CommonWidth(rows)
	width := 0
	for _, row := range rows {
		if len(row.Cells) == common {
			width = max(width, table.Filled(row.Cells))
		}
	}
	return max(width, min(common, 2))
}

func isHeader(cells []string, titles, body []table.Row, given Columns) bool {
	if given.Fits(cells) {
		return true
	}
	if table.Filled(cells) < 2 || len(cells) > 1024 || slices.ContainsFunc(cells, isValue) {
		return false
	}
	width := widthOf(body)
	if sure(cells, given) {
		// A title may well hold "from" and "to", but it does not match the rows.
		return (len(body) == 0 || table.Filled(cells) <= width || width == 0 || len(titles) == 0 && allKnown(cells) || hasEmpty(body)) &&
			(slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 1 }) || !resembles(cells, body) && !lettered(body) ||
				len(cells) > 2 && rank(Time, cells[2])+rank(Weight, cells[2]) > -2 && most(body, 2, isValue))
	}
	if len(body) == 0 || len(cells) < width || table.Filled(cells) > width && !hasEmpty(body) || resembles(cells, body) ||
		slices.ContainsFunc(titles, func(title table.Row) bool { return table.Filled(title.Cells) >= width }) {
		return false
	}
	known, contrast := 0, false
	for column, cell := range cells {
		if familiar(cell) {
			known++
		}
		contrast = contrast || cell != "" && most(body, column, isValue)
	}
	trial := Layout{Header: cells}
	paired := trial.pairTwins()
	if contrast {
		letters := [2]string{strings.ToLower(cells[0]), strings.ToLower(cells[1])}
		paired = paired || slices.Contains(ends, letters) && most(body, 0, text.IsNumber) && most(body, 1, text.IsNumber)
		// With the roles given, a word where a weight or a time belongs can only be a column's name.
		paired = paired || given.Width() > 0 && len(titles) == 0 && len(body) >= 4 && slices.ContainsFunc([]Role{Weight, Time}, func(role Role) bool {
			column := given.positions.At(role)
			return column >= 0 && column < len(cells) && most(body, column, isValue) && isWord(cells[column])
		})
		// A title in a file divided by blanks can have as many words as there are columns.
		return (paired || known > 0) && !sure(body[0].Cells, given)
	}
	return known == table.Filled(cells) || paired && known >= 2
}

// sure reports whether cells name both ends of an edge, or a node and its community.
func sure(cells []string, given Columns) bool {
	l := Layout{Header: cells}
	return given.Fits(cells) || l.pair(Source, Target) || l.pair(Node, Community)
}

func isWord(cell string) bool {
	return len(cell) > 1 && !natural.HasDigit(cell) && !missing([]byte(cell)) && cell[0] != '#'
}

func allKnown(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 1 && !familiar(cell) })
}

func hasEmpty(rows []table.Row) bool { return table.Filled(rows[0].Cells) < len(rows[0].Cells) }

// lettered reports whether nodes are named by single letters, so that u and v may be among them.
func lettered(rows []table.Row) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return len(cell) != 1 || isValue(cell) })
	}) && slices.ContainsFunc(rows, func(row table.Row) bool { return row.Cells[0] > "f" })
}

// resembles reports whether any of cells recurs in rows, or belongs to a series that does.
func resembles(cells []string, rows []table.Row) bool {
	for _, cell := range cells[:min(len(cells), 8)] {
		shape, stem := natural.Shape(cell), cell[:strings.LastIndexAny(cell, "_- ")+1]
		for _, row := range rows {
			if cell != "" && !slices.Equal(row.Cells, cells) && slices.ContainsFunc(row.Cells[:min(len(row.Cells), 8)], func(other string) bool {
				return other == cell || shape != cell && natural.Shape(other) == shape || stem != "" && strings.HasPrefix(other, stem)
			}) {
				return true
			}
		}
	}
	return false
}

// likeData reports whether a row above a header is more like the rows below it than a title.
func likeData(cells []string, body []table.Row) bool {
	cells = cells[:table.Filled(cells)]
	if len(cells) < 2 {
		return false
	}
	return isValue(cells[0]) && isValue(cells[1]) || len(cells) >= widthOf(body) && !isValue(cells[0]) && resembles(cells[:1], body)
}

// commentedHeader finds a header such as "# FromNodeId ToNodeId".
func commentedHeader(comments []string, width int, given Columns) []string {
	for _, comment := range slices.Backward(comments) {
		cells := commentCells(comment, width)
		if len(cells) == width && !slices.ContainsFunc(cells, isValue) && (sure(cells, given) || (&Layout{Header: cells}).pairTwins()) {
			return cells
		}
	}
	return nil
}

func commentCells(comment string, width int) []string {
	if label, rest, ok := strings.Cut(comment, ":"); ok && len(Words(label)) == 1 {
		comment = rest // "columns: u v t"
	}
	cells := strings.FieldsFunc(comment, func(r rune) bool { return strings.ContainsRune("\t,;|", r) })
	if len(cells) != width {
		cells = strings.FieldsFunc(comment, func(r rune) bool { return strings.ContainsRune(" \t,;|", r) })
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, ` "`)
	}
	return cells
}

// FindAttributes is Find for a table with one row a node.
func FindAttributes(head table.Head) Layout {
	if head.Names != nil {
		return Layout{Header: head.Names, Width: len(head.Names)}
	}
	rows, width := head.Sample, widthOf(head.Sample)
	for i, row := range rows[:min(len(rows), maxTitles+1)] {
		cells, body := row.Cells, rows[i+1:]
		if table.Filled(cells) < 2 || len(cells) < width {
			continue // a title, if a header follows
		}
		if isValue(cells[0]) || resembles(cells[:1], body) {
			break
		}
		if NodeColumn(cells) >= 0 || !resembles(cells, body) && (familiar(cells[0]) || familiar(cells[1]) || most(body, 0, text.IsNumber)) {
			return headed(row, i, body)
		}
		break
	}
	l := Layout{Width: width}
	if n := len(head.Comments); n > 0 {
		if cells := commentCells(head.Comments[n-1], width); len(cells) == width && NodeColumn(cells) >= 0 {
			l.Header = cells
		}
	}
	return l
}
