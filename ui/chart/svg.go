package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"

	"gridwright/ui/pen"
)

// svg writes a drawing as SVG elements.
type svg struct {
	out   bytes.Buffer
	ruler pen.Pen // The fonts named in the file all have the widths of the pen's.
}

func newSVG(width, height int, title string) *svg {
	s := new(svg)
	s.ruler.Reset(image.NewRGBA(image.Rect(0, 0, 1, 1)), 2)
	s.out.WriteString(xml.Header)
	fmt.Fprintf(&s.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="Liberation Sans, Arial, Helvetica, sans-serif" stroke-linejoin="round">`+"\n<title>", width, height)
	s.close(title, "title")
	return s
}

func (s *svg) finish() []byte {
	s.close("", "svg")
	return s.out.Bytes()
}

// close ends an element after its text.
func (s *svg) close(text, element string) {
	_ = xml.EscapeText(&s.out, []byte(text)) // a buffer takes every write
	s.out.WriteString("</" + element + ">\n")
}

func paint(attribute string, c color.NRGBA) string {
	text := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		text += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float64(c.A)/255)
	}
	return text
}

func (s *svg) rect(b box, c color.NRGBA) {
	fmt.Fprintf(&s.out, `<rect x="%.2f" y="%.2f" width="%.2f" height="%.2f" %s/>`+"\n",
		b.left, b.top, b.width(), b.height(), paint("fill", c))
}

func (s *svg) polygon(c color.NRGBA, points ...point) {
	s.out.WriteString("<polygon " + paint("fill", c))
	s.points(points)
}

func (s *svg) disc(centre point, radius float64, c color.NRGBA) {
	fmt.Fprintf(&s.out, `<circle cx="%.2f" cy="%.2f" r="%.2f" %s/>`+"\n", centre[0], centre[1], radius, paint("fill", c))
}

func (s *svg) line(stroke pen.Stroke, c color.NRGBA, points ...point) {
	fmt.Fprintf(&s.out, `<polyline fill="none" %s stroke-width="%g"`, paint("stroke", c), stroke.Width)
	if stroke.Gap > 0 {
		fmt.Fprintf(&s.out, ` stroke-dasharray="%g %g"`, stroke.Dash, stroke.Gap)
	}
	s.points(points)
}

func (s *svg) points(points []point) {
	s.out.WriteString(` points="`)
	for _, p := range points {
		fmt.Fprintf(&s.out, "%.2f,%.2f ", p[0], p[1])
	}
	s.out.WriteString("\"/>\n")
}

func (s *svg) text(f pen.Font, text string, at point, align float64) {
	if text == "" {
		return
	}
	anchor := map[float64]string{pen.Left: "start", pen.Centre: "middle", pen.Right: "end"}[align]
	fmt.Fprintf(&s.out, `<text x="%.2f" y="%.2f" font-size="%g" text-anchor="%s" %s`,
		at[0], at[1]+0.35*f.Size, f.Size, anchor, paint("fill", f.Colour))
	if f.Bold {
		s.out.WriteString(` font-weight="bold"`)
	}
	s.out.WriteString(">")
	s.close(text, "text")
}

func (s *svg) measure(f pen.Font, text string) float64 { return s.ruler.Width(f, text) }
