package report

import "gridwright/model"

// Table is a table of results.
type Table struct {
	Title   string
	Columns []Column
	Rows    []Row
}

// Column heads a column of a table.
type Column struct {
	Label string
	Unit  string
	// Decimals is how many are shown; if negative, significant digits.
	Decimals int
	Total    Total
}

// Total says what stands under a column.
type Total int

// The kinds of total.
const (
	NoTotal Total = iota
	Sum
	Mean
	Least
	Greatest
)

// Row is one line of a table.
type Row struct {
	Cells []model.Value
	// Path, if set, is the place in the study that the row is about.
	Path string
	// Flagged marks a row that breaks a limit.
	Flagged bool
}

// Add appends a row about a place in the study, which may be "".
func (t *Table) Add(path string, cells ...model.Value) *Row {
	t.Rows = append(t.Rows, Row{Cells: cells, Path: path})
	return &t.Rows[len(t.Rows)-1]
}

// Header returns the label with its unit.
func (c Column) Header() string {
	return model.Field{Label: c.Label, Unit: c.Unit}.Header()
}

// Format gives a cell of the column as text for reading.
func (c Column) Format(cell model.Value) string {
	if cell.Type == model.NumberValue {
		return model.FormatRounded(cell.Number, c.Decimals)
	}
	return cell.String()
}

// Totals returns the line under the table, or nil if no column has a total.
func (t *Table) Totals() []model.Value {
	var line []model.Value
	for i, column := range t.Columns {
		if column.Total == NoTotal {
			continue
		}
		if line == nil {
			line = make([]model.Value, len(t.Columns))
			line[0] = model.Text("Total")
		}
		line[i] = t.total(i)
	}
	return line
}

func (t *Table) total(column int) model.Value {
	kind, total, count := t.Columns[column].Total, 0.0, 0
	for _, row := range t.Rows {
		if column >= len(row.Cells) || row.Cells[column].Type != model.NumberValue {
			continue
		}
		switch x := row.Cells[column].Number; {
		case count == 0:
			total = x
		case kind == Least:
			total = min(total, x)
		case kind == Greatest:
			total = max(total, x)
		default:
			total += x
		}
		count++
	}
	if count == 0 {
		return model.Value{}
	}
	if kind == Mean {
		total /= float64(count)
	}
	return model.Number(total)
}
