package chart

import (
	"maps"
	"math"
	"slices"

	"gridwright/ui/pen"
	"gridwright/ui/report"
)

// Petals gathers a clean rose by direction, from north round to north: values[series][direction].
// Gaps and negative values count as nothing.
func Petals(c report.Chart) (directions []float64, values [][]float64) {
	// Tenths of a degree bound the number of petals.
	bearing := func(x float64) float64 { return math.Mod(math.Round(10*math.Mod(x, 360))/10+360, 360) }
	seen := map[float64]bool{}
	for _, s := range c.Series {
		for i, y := range s.Y {
			if isNumber(y) {
				seen[bearing(s.X[i])] = true
			}
		}
	}
	directions = slices.Sorted(maps.Keys(seen))
	for _, s := range c.Series {
		sums := make([]float64, len(directions))
		for i, y := range s.Y {
			if y > 0 {
				at, _ := slices.BinarySearch(directions, bearing(s.X[i]))
				sums[at] += y
			}
		}
		values = append(values, sums)
	}
	return directions, values
}

// dial is the round frame of a rose.
type dial struct {
	centre point
	radius float64
}

func (d dial) at(degrees, share float64) point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return point{d.centre[0] + share*d.radius*sin, d.centre[1] - share*d.radius*cos}
}

func (d dial) arc(from, to, share float64) []point {
	points := make([]point, 2+int(math.Abs(to-from)/3))
	for i := range points {
		points[i] = d.at(from+(to-from)*float64(i)/float64(len(points)-1), share)
	}
	return points
}

func (d drawing) rose(area box) {
	if name := d.Y.Header(); name != "" && area.height() > 90 {
		d.text(d.small, d.fit(d.small, name, area.width()), point{area.left, area.top + 5}, pen.Left)
		if d.measure(d.small, name) > area.width()/2-12 {
			area.top += lineHeight
		}
	}
	frame := dial{area.centre(), min(area.width(), area.height())/2 - lineHeight}
	if frame.radius < 5 {
		return
	}
	directions, values := Petals(d.Chart)
	totals := make([]float64, len(directions))
	for _, series := range values {
		for i, v := range series {
			totals[i] += v
		}
	}
	scale := extent{high: slices.Max(totals), any: true, parts: true}.scale(min(6, int(frame.radius/18)), false)
	d.compass(frame, scale)

	half := petalWidth(directions) / 2
	for i, direction := range directions {
		reach := 0.0
		for series := range values {
			if v := values[series][i]; v > 0 {
				inner := frame.arc(direction+half, direction-half, scale.share(reach))
				reach += v
				d.polygon(d.inks[series], append(inner, frame.arc(direction-half, direction+half, scale.share(reach))...)...)
			}
		}
	}
	font, along := d.small, calmestDiagonal(directions, totals)
	font.Size, font.Halo = 10, d.colours.Background
	for _, tick := range scale.ticks()[1:] {
		if frame.radius > 40 {
			d.text(font, scale.label(tick), frame.at(along, scale.share(tick)), pen.Centre)
		}
	}
}

func (d drawing) compass(frame dial, scale Scale) {
	for _, tick := range scale.ticks()[1:] {
		d.line(thin, d.colours.Grid, frame.arc(0, 360, scale.share(tick))...)
	}
	for degrees := 0.0; degrees < 360; degrees += 45 {
		d.line(thin, d.colours.Grid, frame.centre, frame.at(degrees, 1))
	}
	font := pen.Font{Size: d.small.Size, Bold: true, Colour: d.colours.Muted}
	for i, name := range []string{"N", "E", "S", "W"} {
		d.text(font, name, frame.at(90*float64(i), 1+9/frame.radius), pen.Centre)
	}
}

// petalWidth is in degrees. Wide petals leave a little air between them.
func petalWidth(directions []float64) float64 {
	width := 45.0
	if len(directions) == 1 {
		return width / 3
	}
	for i, direction := range directions {
		width = min(width, math.Mod(directions[(i+1)%len(directions)]-direction+360, 360))
	}
	if width > 4 {
		return 0.9 * width
	}
	return max(1.2*width, 0.5)
}

// calmestDiagonal returns the diagonal along which numbers hide the least.
func calmestDiagonal(directions, totals []float64) float64 {
	var longest [4]float64
	for i, direction := range directions {
		quadrant := int(direction/90) % 4
		longest[quadrant] = max(longest[quadrant], totals[i])
	}
	return 45 + 90*float64(slices.Index(longest[:], slices.Min(longest[:])))
}
