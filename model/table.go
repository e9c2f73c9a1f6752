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
