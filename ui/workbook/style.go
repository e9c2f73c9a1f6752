package workbook

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"gridwright/ui/palette"
)

// Lengths are Excel's: widths in digits, heights in points.
const (
	rowHeight  = 16.0
	lineHeight = 14.5 // of a further line in a row
	tallestRow = 409.0
	digitWidth = 5.25 // in points
)

// Number formats.
const (
	general  = "General"
	textOnly = "@" // text stays text, also when the cell is edited
)

// role is the part that a cell plays.
type role int

const (
	bodyRole role = iota
	flaggedRole
	headerRole
	totalRole
	groupRole
	titleRole
	noteRole
	proseRole
	faintRole
	pathRole
	linkRole
	coverRole
	headingRole
	tileLabelRole
	tileValueRole
	goodRole
	badRole
)

// style is the whole look of a cell.
type style struct {
	role   role
	format string
	right  bool
	top    bool
	wrap   bool
}

var colours = palette.Light

// navy is the dark shade of the accent, for titles and headers.
var navy = palette.Mix(colours.Accent, colours.Text, 0.55)

func hex(c color.NRGBA) string { return fmt.Sprintf("%02X%02X%02X", c.R, c.G, c.B) }

func tint(c color.NRGBA) color.NRGBA { return palette.Mix(colours.Background, c, 0.12) }

func (b *book) styleID(s style) int {
	id, ok := b.styles[s]
	if !ok {
		var err error
		id, err = b.NewStyle(s.definition())
		b.try(err)
		b.styles[s] = id
	}
	return id
}

func (s style) definition() *excelize.Style {
	d := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 10.5, Color: hex(colours.Text)},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", Indent: 1, WrapText: s.wrap},
	}
	if s.right {
		d.Alignment.Horizontal, d.Alignment.Indent = "right", 0 // LibreOffice indents such cells unevenly
	}
	if s.top {
		d.Alignment.Vertical = "top"
	}
	switch s.format {
	case "", general:
	case textOnly:
		d.NumFmt = 49 // built in
	default:
		d.CustomNumFmt = &s.format
	}
	s.role.dress(d)
	return d
}

func (r role) dress(d *excelize.Style) {
	const thin, medium, thick = 1, 2, 5
	font := func(size float64, bold bool, c color.NRGBA) {
		d.Font.Size, d.Font.Bold, d.Font.Color = size, bold, hex(c)
	}
	fill := func(c color.NRGBA) { d.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{hex(c)}} }
	rule := func(weight int, c color.NRGBA, sides ...string) {
		for _, side := range sides {
			d.Border = append(d.Border, excelize.Border{Type: side, Color: hex(c), Style: weight})
		}
	}
	switch r {
	case bodyRole:
		rule(thin, colours.Grid, "bottom")
	case flaggedRole:
		font(10.5, true, colours.Bad)
		fill(tint(colours.Bad))
		rule(thin, colours.Grid, "bottom")
	case headerRole:
		font(10.5, true, colours.Background)
		fill(navy)
		rule(thin, palette.Mix(navy, colours.Background, 0.3), "left", "right")
	case totalRole:
		font(10.5, true, colours.Text)
		fill(colours.Surface)
		rule(thin, navy, "top", "bottom")
	case groupRole:
		font(10.5, true, navy)
		fill(tint(colours.Accent))
	case titleRole:
		font(15, true, navy)
	case noteRole:
		font(10, false, colours.Muted)
	case proseRole:
		d.Alignment.Vertical = "top"
	case faintRole:
		font(9, false, colours.Muted)
		rule(thin, colours.Grid, "bottom")
	case pathRole:
		font(9, false, colours.Muted)
	case linkRole:
		font(10.5, false, colours.Accent)
		d.Font.Underline = "single"
		rule(thin, colours.Grid, "bottom")
	case coverRole:
		font(20, true, navy)
	case headingRole:
		font(12.5, true, navy)
		d.Alignment.Vertical = "bottom"
		rule(medium, navy, "bottom")
	case tileLabelRole:
		font(10, false, colours.Muted)
		fill(colours.Surface)
		d.Alignment.Vertical = "bottom"
		rule(thick, colours.Background, "top", "left", "right")
	case tileValueRole:
		font(20, true, colours.Accent)
		fill(colours.Surface)
		rule(thick, colours.Background, "bottom", "left", "right")
	case goodRole:
		font(12, true, colours.Good)
		fill(tint(colours.Good))
	case badRole:
		font(12, true, colours.Bad)
		fill(tint(colours.Bad))
	}
}

// fixedFormat shows so many decimals, with thousands set apart if grouped.
func fixedFormat(decimals int, grouped bool) string {
	format := "0"
	if grouped {
		format = "#,##0"
	}
	if decimals > 0 {
		format += "." + strings.Repeat("0", min(decimals, 15))
	}
	return format
}

// numberFormat shows a number as a report does: negative decimals count significant digits. A
// whole number without a unit may be a name or a year, and is not grouped below 100,000.
func numberFormat(x float64, decimals int, unit string) string {
	size := math.Abs(x)
	switch {
	case decimals >= 0 && size < 1e15:
		return fixedFormat(decimals, decimals > 0 || unit != "" || size >= 1e5)
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e15:
		return fixedFormat(min(max(-decimals-1, 2), 5), false) + "E+00"
	}
	decimals = max(0, -decimals-1-int(math.Floor(math.Log10(size))))
	_, shown, _ := strings.Cut(strings.TrimRight(fmt.Sprintf("%.*f", decimals, size), "0"), ".")
	return fixedFormat(len(shown), size >= 1e4)
}

// textWidth estimates the width of one line, erring on the wide side.
func textWidth(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune(" .,:;'()/ijlftr-", r):
			width += 0.6
		case r >= 0x2e80: // East Asian scripts and pictographs
			width += 2
		case r >= 'A' && r <= 'Z' || r == 'm' || r == 'w' || r == '%':
			width += 1.35
		case r >= 'a' && r <= 'z':
			width += 0.93
		default:
			width++
		}
	}
	return width
}

// padding is what a cell's indent and margins take of its width.
const padding = 3

// lines estimates how many lines a text takes when wrapped in a cell.
func lines(text string, width float64) int {
	count, room := 0, max(width-padding, 1)
	for paragraph := range strings.SplitSeq(text, "\n") {
		used := 0.0
		count++
		for word := range strings.FieldsSeq(paragraph) {
			need := textWidth(word)
			if used > 0 && used+need > room {
				count, used = count+1, 0
			}
			for ; need > room; need -= room {
				count++
			}
			used += need + textWidth(" ")
		}
	}
	return count
}

func heightOf(lines int) float64 { return min(rowHeight+float64(lines-1)*lineHeight, tallestRow) }
