package help

import (
	"bytes"
	"image/png"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"gridwright/ui/desktop/look"
)

// Fyne reads the Markdown. A page is handed to it block by block, because its own headings cannot be
// scrolled to, its pictures must be files, and its tables do not wrap.

var picturePattern = regexp.MustCompile(`^!\[([^\]]*)\]\(([^)]+)\)$`)

type heading struct {
	anchor string
	object fyne.CanvasObject
}

// slug turns a heading into the anchor that links to it.
func slug(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, strings.TrimSpace(title))
}

// splitBlocks cuts a page at its empty lines and headings, but not inside fenced code.
func splitBlocks(page string) []string {
	var blocks, lines []string
	flush := func() {
		if len(lines) > 0 {
			blocks, lines = append(blocks, strings.Join(lines, "\n")), nil
		}
	}
	fenced := false
	for line := range strings.SplitSeq(page, "\n") {
		if strings.HasPrefix(strings.TrimSpace(line), "```") {
			fenced = !fenced
		}
		switch {
		case !fenced && (strings.TrimSpace(line) == "" || strings.HasPrefix(line, "<!--")):
			flush()
		case !fenced && strings.HasPrefix(line, "#"):
			flush()
			blocks = append(blocks, line)
		default:
			lines = append(lines, line)
		}
	}
	flush()
	return blocks
}

func (v *Viewer) render(block string) fyne.CanvasObject {
	if match := picturePattern.FindStringSubmatch(strings.TrimSpace(block)); match != nil {
		return v.picture(match[2], match[1])
	}
	if strings.HasPrefix(block, "#") {
		title := look.Title(strings.ReplaceAll(strings.TrimLeft(block, "# "), "`", ""))
		if strings.HasPrefix(block, "# ") {
			title.SizeName = theme.SizeNameHeadingText
		} else if strings.HasPrefix(block, "###") {
			title.SizeName = theme.SizeNameText
		}
		object := look.Inset(theme.InnerPadding(), look.Gap, title)
		v.headings = append(v.headings, heading{slug(title.Text), object})
		return object
	}
	segments := widget.NewRichTextFromMarkdown(block).Segments
	if len(segments) == 1 {
		if table, ok := segments[0].(*widget.TableSegment); ok {
			return v.table(table)
		}
	}
	return v.text(segments)
}

func (v *Viewer) text(segments []widget.RichTextSegment) *widget.RichText {
	v.connect(segments)
	text := widget.NewRichText(segments...)
	text.Wrapping = fyne.TextWrapWord
	return text
}

// connect makes the links among the segments work.
func (v *Viewer) connect(segments []widget.RichTextSegment) {
	for _, segment := range segments {
		switch s := segment.(type) {
		case *widget.HyperlinkSegment:
			if s.URL != nil {
				s.OnTapped = func() { v.follow(s.URL) }
			}
		case *widget.ListSegment:
			v.connect(s.Items)
		case *widget.ParagraphSegment:
			v.connect(s.Texts)
		}
	}
}

func (v *Viewer) picture(name, description string) fyne.CanvasObject {
	content, err := fs.ReadFile(v.manual, name)
	if err != nil {
		return look.Note(description)
	}
	decoded, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		return look.Note(description)
	}
	size := decoded.Bounds().Size()
	picture := &canvas.Image{Image: decoded, FillMode: canvas.ImageFillContain}
	picture.SetMinSize(fyne.NewSize(0, min(float32(size.Y), 700*float32(size.Y)/float32(size.X))))
	return picture
}

func (v *Viewer) table(table *widget.TableSegment) fyne.CanvasObject {
	columns := make(columnsLayout, len(table.Headers))
	rows := look.Column(0)
	for i, cells := range slices.Concat([][][]widget.RichTextSegment{table.Headers}, table.Rows) {
		row := container.New(columns)
		for j, cell := range cells[:min(len(cells), len(columns))] {
			text := v.text(cell)
			// Long cells get more room, but less than in proportion, as they can wrap.
			columns[j] = max(columns[j], float32(math.Pow(float64(len(text.String())+2), 0.6)))
			row.Objects = append(row.Objects, text)
		}
		if i == 0 {
			rows.Objects = append(rows.Objects, look.NewBox(theme.ColorNameHeaderBackground, row))
		} else {
			rows.Objects = append(rows.Objects, row, widget.NewSeparator())
		}
	}
	return look.Inset(theme.InnerPadding(), 4, rows)
}

// columnsLayout shares a row's width in proportion to the weights.
type columnsLayout []float32

func (l columnsLayout) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	var total, x float32
	for _, weight := range l {
		total += weight
	}
	for i, cell := range cells {
		cell.Move(fyne.NewPos(x, 0))
		cell.Resize(fyne.NewSize(size.Width*l[i]/total, size.Height))
		x += cell.Size().Width
	}
}

func (l columnsLayout) MinSize(cells []fyne.CanvasObject) fyne.Size {
	var height float32
	for _, cell := range cells {
		height = max(height, cell.MinSize().Height)
	}
	return fyne.NewSize(0, height)
}
