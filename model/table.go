package model

import (
	"reflect"
	"slices"
)

// Table is a list of rows bound to one study.
type Table struct {
	// Key names the table for people and scripts, as in "import --as units".
	Key     string
	Title   string
	Help    string
	Path    string
	Columns []Field
	Len     func() int
	Cell    func(row, column int) Input
	// Insert adds a row before the given one, and Delete removes one. They keep
	// the rest of the study in step, and are nil where the rows are fixed.
	Insert func(row int)
	Delete func(row int)
}

// TableOf finds one of a case's tables by its key.
func TableOf(c Case, key string) (Table, bool) {
	for _, table := range c.Tables() {
		if table.Key == key {
			return table, true
		}
	}
	return Table{}, false
}

// Rows binds a list of structs, with columns chosen as for Inputs. A new row
// has its defaults; wrap Insert to give it more, such as an unused name.
func Rows[S ~[]T, T any](key, title, path string, rows *S, keys ...string) Table {
	keys = cellKeys[T](keys)
	table := listTable(key, title, path, rows, Default[T])
	members := make([][]Member, len(keys))
	for column, key := range keys {
		members[column] = memberPath(reflect.TypeFor[T](), key)
		table.Columns = append(table.Columns, FieldOf[T](key))
	}
	table.Cell = func(row, column int) Input {
		return bindMember(JoinPath(RowPath(path, row), keys[column]), reflect.ValueOf(&(*rows)[row]).Elem(), members[column])
	}
	return table
}

// Series binds a list of numbers as a table of one column. A new row repeats
// the last.
func Series(key, title, path string, field Field, numbers *[]float64) Table {
	table := listTable(key, title, path, numbers, func() float64 {
		if len(*numbers) == 0 {
			return 0
		}
		return (*numbers)[len(*numbers)-1]
	})
	table.Columns = []Field{field}
	table.Cell = func(row, _ int) Input { return Bind(field, RowPath(path, row), &(*numbers)[row]) }
	return table
}

func listTable[S ~[]T, T any](key, title, path string, rows *S, fresh func() T) Table {
	return Table{
		Key: key, Title: title, Path: path,
		Len:    func() int { return len(*rows) },
		Insert: func(row int) { *rows = slices.Insert(*rows, row, fresh()) },
		Delete: func(row int) { *rows = slices.Delete(*rows, row, row+1) },
	}
}

// designRows binds a list of a design, which may come and go while the table is in use.
func designRows[D, T any](key, title string, design **D, list func(*D) *[]T) Table {
	var bound *D
	table := Rows(key, title, "design."+key, new([]T))
	live := table
	current := func() Table {
		if *design != bound && *design != nil {
			bound, live = *design, Rows(key, title, table.Path, list(*design))
		}
		return live
	}
	table.Len = func() int {
		if *design == nil {
			return 0
		}
		return current().Len()
	}
	table.Cell = func(row, column int) Input { return current().Cell(row, column) }
	table.Delete = func(row int) { current().Delete(row) }
	table.Insert = func(row int) {
		if *design == nil {
			*design = new(D)
		}
		current().Insert(row)
	}
	return table
}

// withLabels puts columns that only label the rows before the table's own.
func withLabels(table Table, labels []Field, label func(row, column int) Input) Table {
	cell := table.Cell
	table.Columns = slices.Concat(labels, table.Columns)
	table.Cell = func(row, column int) Input {
		if column < len(labels) {
			return label(row, column)
		}
		return cell(row, column-len(labels))
	}
	return table
}

// wrapCells passes every cell of a column through wrap.
func wrapCells(table *Table, key string, wrap func(row int, in Input) Input) {
	cell, columns := table.Cell, table.Columns
	table.Cell = func(row, column int) Input {
		if columns[column].Key == key {
			return wrap(row, cell(row, column))
		}
		return cell(row, column)
	}
}

// followColumn makes the texts of one column call back when they change.
func followColumn(table *Table, key string, changed func(from, to string)) {
	wrapCells(table, key, func(_ int, in Input) Input {
		return following(in, func(from, to Value) { changed(from.Text, to.Text) })
	})
}
