package table

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"unicode"
)

// TextCell returns text as a CSV cell that no spreadsheet takes for a formula. Record.Text undoes it.
func TextCell(s string) string {
	if needsGuard(s) {
		return "'" + s
	}
	return s
}

func needsGuard(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.Contains("=+-@\t\r", s[:1])
}

// NumberCell returns a number as a CSV cell, with all its digits.
func NumberCell(value float64) string {
	if size := max(value, -value); size != 0 && (size < 1e-9 || size >= 1e15) {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// CSV joins cells made by TextCell and NumberCell into a file. Text beyond ASCII brings a byte-order mark,
// without which Excel misreads it.
func CSV(rows [][]string) ([]byte, error) {
	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(rows); err != nil {
		return nil, err
	}
	if bytes.ContainsFunc(file.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		return append([]byte("\ufeff"), file.Bytes()...), nil
	}
	return file.Bytes(), nil
}
