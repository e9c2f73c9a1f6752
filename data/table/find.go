package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gridwright/data/text"
)

// Options settle what a file leaves open.
type Options struct {
	Sheet   string
	Decimal Decimal
	// Columns maps a field's key to a column's header or letter, or to NoColumn.
	Columns map[string]string
	// Units maps a field's key to the unit of its column.
	Units map[string]string
}

// NoColumn, in Options.Columns, leaves a field unread.
const NoColumn = "none"

// headerDepth is how far down a sheet its header is looked for.
const headerDepth = 300

// Find locates the table whose header names the most of the fields, and binds them to its columns. If some
// cannot be bound it returns the table as well as the error, so that the user can choose among its columns.
func Find(sheets []Sheet, fields []Field, options Options) (*Table, error) {
	t, err := Locate(sheets, options.Sheet, Naming(fields))
	if err != nil {
		return nil, err
	}
	return t, t.Bind(fields, options)
}

// Naming returns a score for Locate: how many of the fields a row names. Required ones count double.
func Naming(fields []Field) func(cells []string) int {
	known := make([]names, len(fields))
	for i, field := range fields {
		known[i] = namesOf(field)
	}
	return func(cells []string) int {
		named := make([]int, len(fields))
		score := 0
		for _, cell := range cells {
			if cell == "" || IsNumber(cell) {
				continue
			}
			header := readings(cell)
			for i, field := range fields {
				if _, ok := known[i].fit(header, field); ok && named[i] == 0 {
					if named[i] = 1; field.Required {
						named[i] = 2
					}
					score += named[i]
				}
			}
		}
		return score
	}
}

// Locate takes as header the row that scores highest, on the named sheet or on any. If no row scores, it is the
// last row of words above the first numbers; a table may also have none.
func Locate(sheets []Sheet, name string, score func(cells []string) int) (*Table, error) {
	if name != "" {
		at := slices.IndexFunc(sheets, func(s Sheet) bool { return strings.EqualFold(s.Name, name) })
		if at < 0 {
			return nil, fmt.Errorf("there is no sheet %q", name)
		}
		sheets = sheets[at : at+1]
	}
	var best []*Table
	for _, sheet := range sheets {
		t, err := locateOn(sheet, score)
		switch {
		case err != nil:
			return nil, err
		case t == nil:
		case len(best) == 0 || t.Score > best[0].Score:
			best = []*Table{t}
		case t.Score == best[0].Score:
			best = append(best, t)
		}
	}
	if len(best) == 0 {
		return nil, errors.New("the file holds no table")
	}
	if len(best) > 1 && best[0].Score > 0 {
		return nil, fmt.Errorf("the sheets %q and %q both have these columns: %w", best[0].Sheet.Name, best[1].Sheet.Name, ErrWhichSheet)
	}
	return best[0], nil
}

// ErrWhichSheet reports that more than one sheet holds a table of the wanted kind.
var ErrWhichSheet = errors.New("choose the sheet")

func locateOn(sheet Sheet, score func([]string) int) (*Table, error) {
	var named, plain *Table
	var words Row
	seen := 0
	for row, err := range sheet.Rows {
		if err != nil {
			return nil, err
		}
		if row.filled() == 0 {
			continue
		}
		row.Cells = slices.Clone(row.Cells)
		numbers := row.numbers()
		if s := score(row.Cells); s > 0 && (named == nil || s > named.Score) {
			named = &Table{Sheet: sheet, Headers: row.Cells, Score: s, after: row.Number}
		}
		switch {
		case plain != nil:
		case numbers == 0 && row.filled() >= words.filled():
			words = row
		case numbers > 0 && 2*words.filled() > row.filled():
			plain = &Table{Sheet: sheet, Headers: words.Cells, after: words.Number}
		case numbers > 0:
			plain = &Table{Sheet: sheet, Headers: make([]string, len(row.Cells)), after: row.Number - 1}
		}
		if seen++; seen == headerDepth {
			break
		}
	}
	if plain == nil && words.Cells != nil {
		plain = &Table{Sheet: sheet, Headers: words.Cells, after: words.Number}
	}
	return cmp.Or(named, plain), nil
}

func (r Row) filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func (r Row) numbers() int {
	count := 0
	for _, cell := range r.Cells {
		if IsNumber(cell) {
			count++
		}
	}
	return count
}

// Bind gives each field the column that the options choose for it, or else the one that its header names.
func (t *Table) Bind(fields []Field, options Options) error {
	t.Columns = make([]Column, len(fields))
	for i, field := range fields {
		t.Columns[i] = Column{Field: field, Index: -1, factor: 1}
	}
	if err := t.bindChosen(options.Columns); err != nil {
		return err
	}
	if err := t.bindNamed(options.Columns); err != nil {
		return err
	}
	var missing []string
	for _, column := range t.Columns {
		if column.Required && column.Index < 0 {
			missing = append(missing, column.Key)
		}
	}
	if len(missing) > 0 {
		return &MissingError{Keys: missing, Headers: t.Headers}
	}
	t.takeUnitsRow()
	if err := t.settleUnits(options.Units); err != nil {
		return err
	}
	return t.survey(options.Decimal)
}

// MissingError reports required fields that no column was found for.
type MissingError struct{ Keys, Headers []string }

func (e *MissingError) Error() string {
	headers := slices.DeleteFunc(slices.Clone(e.Headers), func(h string) bool { return h == "" })
	found := "the table has no row of column names"
	if len(headers) > 0 {
		found = "the columns are " + List(headers)
	}
	return fmt.Sprintf("no column is named %s; %s", strings.Join(e.Keys, " or "), found)
}

// List joins names for a message, leaving out all but the first few.
func List(names []string) string {
	const most = 12
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = text.Quote(names[i])
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// ColumnNamed returns the column with this header or, failing that, this letter; -1 if there is none.
func (t *Table) ColumnNamed(name string) int {
	for i := range t.Headers {
		if name == t.ColumnName(i) {
			return i
		}
	}
	if at := slices.IndexFunc(t.Headers, func(h string) bool { return strings.EqualFold(h, name) }); at >= 0 {
		return at
	}
	for i := range t.Headers {
		if strings.EqualFold(Letter(i), name) {
			return i
		}
	}
	return -1
}

// ColumnName names a column for the user in a way that ColumnNamed finds again, also if headers repeat or lack.
func (t *Table) ColumnName(column int) string {
	header := t.Headers[column]
	if header == "" {
		return "column " + Letter(column)
	}
	if header == NoColumn || slices.Index(t.Headers, header) < column {
		return fmt.Sprintf("%s (column %s)", header, Letter(column))
	}
	return header
}

func (t *Table) bindChosen(chosen map[string]string) error {
	for i := range t.Columns {
		column := &t.Columns[i]
		if name, ok := chosen[column.Key]; ok && name != NoColumn {
			if column.Index = t.ColumnNamed(name); column.Index < 0 {
				return fmt.Errorf("there is no column %q; the columns are %s", name, List(t.Headers))
			}
			column.From = unitIn(t.Headers[column.Index], column.Field)
		}
	}
	return nil
}

func (t *Table) bindNamed(chosen map[string]string) error {
	type pairing struct {
		fit
		field, column int
	}
	headers := make([][]reading, len(t.Headers))
	for c, header := range t.Headers {
		headers[c] = readings(header)
	}
	var pairings []pairing
	for f, column := range t.Columns {
		known := namesOf(column.Field)
		for c, header := range headers {
			if found, ok := known.fit(header, column.Field); ok && chosen[column.Key] == "" {
				pairings = append(pairings, pairing{found, f, c})
			}
		}
	}
	slices.SortStableFunc(pairings, func(a, b pairing) int { return cmp.Compare(a.rank, b.rank) })
	free := func(p pairing) bool { return t.Columns[p.field].Index < 0 && !t.Uses(p.column) }
	var doubt error
	for i, p := range pairings {
		if !free(p) {
			continue
		}
		rival := slices.IndexFunc(pairings[i+1:], func(q pairing) bool {
			return q.rank == p.rank && (q.field == p.field || q.column == p.column) && free(q)
		})
		if rival < 0 {
			t.Columns[p.field].Index, t.Columns[p.field].From = p.column, p.unit
			continue
		}
		q := pairings[i+1+rival]
		if doubt != nil {
			continue
		}
		if q.field == p.field {
			doubt = fmt.Errorf("%q and %q could both be %s: %w", t.ColumnName(p.column), t.ColumnName(q.column), t.Columns[p.field].Key, ErrWhichColumn)
		} else {
			doubt = fmt.Errorf("%q could be %s or %s: %w", t.ColumnName(p.column), t.Columns[p.field].Key, t.Columns[q.field].Key, ErrWhichColumn)
		}
	}
	return doubt
}

// ErrWhichColumn reports that the headers do not settle which column is which.
var ErrWhichColumn = errors.New("choose the column")
