package gis

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"gridwright/data/text"
	"gridwright/model"
)

// dbfField is a column of a dBASE table.
type dbfField struct {
	name       string
	kind       byte
	start, end int
}

// addAttributes gives each shape its row of the dBASE table, and drops those whose row is marked as deleted.
func addAttributes(layer *Layer, dbf []byte, codePage string) error {
	const block = 32
	if len(dbf) < block {
		return errCutShort
	}
	rows, header, width := int64(little.Uint32(dbf[4:])), int(little.Uint16(dbf[8:])), int(little.Uint16(dbf[10:]))
	if rows != int64(len(layer.Features)) {
		return fmt.Errorf("it has %d rows for %d shapes, so it belongs to another shapefile", rows, len(layer.Features))
	}
	if width == 0 || int64(header)+rows*int64(width) > int64(len(dbf)) {
		return errCutShort
	}
	encoding, err := dbfEncoding(layer, dbf[header:header+int(rows)*width], codePage)
	if err != nil {
		return err
	}
	var fields []dbfField
	for at, start := block, 1; at+block <= header && dbf[at] != '\r'; at += block {
		field := dbfField{dbfText(dbf[at:at+11], encoding), dbf[at+11], start, start + int(dbf[at+16])}
		if start = field.end; start > width {
			return errCutShort
		}
		fields = append(fields, field)
	}
	if rows*int64(len(fields)) > maxAttributes {
		return errTooManyAttributes
	}
	kept := layer.Features[:0]
	for i, feature := range layer.Features {
		row := dbf[header+i*width:][:width]
		for _, field := range fields {
			feature.Attributes = append(feature.Attributes, Attribute{field.name, field.value(row, encoding)})
		}
		if row[0] != '*' {
			kept = append(kept, feature)
		}
	}
	layer.Features = kept
	return nil
}

// dbfEncoding takes the encoding that the .cpg file names, or else the one that the text fits.
func dbfEncoding(layer *Layer, rows []byte, codePage string) (string, error) {
	for _, name := range []string{codePage, "windows-" + strings.TrimPrefix(codePage, "ANSI ")} {
		if _, err := text.Decode(nil, name); name != "" && err == nil {
			return name, nil
		}
	}
	decoded, err := text.Decode(bytes.ReplaceAll(rows, []byte{0}, []byte{' '}), "")
	layer.Doubt = decoded.Doubt
	return decoded.Encoding, err
}

func dbfText(raw []byte, encoding string) string {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	decoded, _ := text.Decode(bytes.TrimSpace(raw), encoding) // Without zeros and in a known encoding, it cannot fail.
	return decoded.Text
}

func (f dbfField) value(row []byte, encoding string) model.Value {
	cell := dbfText(row[f.start:f.end], encoding)
	switch {
	case cell == "" || f.kind != 'C' && (cell[0] == '*' || cell[0] == '?'):
		return model.Value{}
	case f.kind == 'L':
		return model.Flag(strings.ContainsAny(cell, "TtYy"))
	case f.kind == 'N' || f.kind == 'F':
		if number, err := strconv.ParseFloat(cell, 64); err == nil {
			return model.Number(number)
		}
	}
	return model.Text(cell)
}
