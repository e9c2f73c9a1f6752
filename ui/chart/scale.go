package chart

import (
	"math"
	"strconv"
	"strings"

	"gridwright/model"
	"gridwright/ui/report"
)

// Scale is the stretch of values that an axis shows.
type Scale struct {
	Low, High float64
	// Step is the distance between ticks; on a logarithmic scale, in powers of ten.
	Step float64
	Log  bool
}

// extent gathers the least and the greatest of some values.
type extent struct {
	low, high  float64
	any, parts bool // parts: some value is not a whole number
}

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if math.IsNaN(v) {
			continue
		}
		if !e.any {
			e.low, e.high, e.any = v, v, true
		}
		e.low, e.high, e.parts = min(e.low, v), max(e.high, v), e.parts || v != math.Trunc(v)
	}
}

// XScale returns the x axis of a clean chart, with about so many ticks.
func XScale(c report.Chart, ticks int) Scale {
	if n := len(c.Categories); n > 0 {
		return Scale{Low: -0.5, High: float64(n) - 0.5, Step: 1}
	}
	var e extent
	for _, s := range c.Series {
		if s.Style != report.Limit || len(s.X) > 1 || len(c.Series) == 1 {
			e.add(s.X...)
		}
	}
	scale := e.scale(ticks, c.X.Log)
	if !scale.Log && e.high > scale.Low+scale.Step {
		scale.High = min(scale.High, e.high+(e.high-e.low)/30) // a whole empty step would waste the width
	}
	return scale
}

// YScale returns the y axis of a clean chart, with round ends and about so many ticks.
func YScale(c report.Chart, ticks int) Scale { return yExtent(c).scale(ticks, c.Y.Log) }

// snugYScale is YScale without the ends that would leave much of a small plot empty.
func snugYScale(c report.Chart, ticks int) Scale {
	e := yExtent(c)
	round := e.scale(max(ticks, 3), c.Y.Log)
	snug, waste := round, (round.High-round.Low)/8
	if e.low-round.Low > waste {
		snug.Low = e.low - (e.high-e.low)/30
	}
	if round.High-e.high > waste {
		snug.High = e.high + (e.high-e.low)/12 // room for a bar's value
	}
	if round.Log || snug.High-snug.Low < round.Step || len(snug.ticks()) < 2 {
		return round
	}
	return snug
}

// yExtent takes in the stacks of a chart, and the zero from which bars start.
func yExtent(c report.Chart) extent {
	var e extent
	above, below := make([]float64, len(c.Categories)), make([]float64, len(c.Categories))
	for _, s := range c.Series {
		e.add(s.Y...)
		if c.Kind != report.Stacked || s.Style != report.Bars {
			continue
		}
		for i, y := range s.Y {
			if y > 0 {
				above[i] += y
				e.add(above[i])
			} else if y < 0 {
				below[i] += y
				e.add(below[i])
			}
		}
	}
	if HasBars(c) && !c.Y.Log {
		e.add(0)
	}
	if !c.Y.Log && e.high > e.low {
		// Keep marks and limits off the frame, but never cross zero for that.
		room := (e.high - e.low) / 50
		if e.low < 0 || e.low > room {
			e.low -= room
		}
		if e.high > 0 || e.high < -room {
			e.high += room
		}
	}
	return e
}

// scale widens an extent to round ends.
func (e extent) scale(ticks int, log bool) Scale {
	ticks = max(ticks, 2)
	if log && e.any {
		low, high := math.Floor(math.Log10(e.low)+1e-9), math.Ceil(math.Log10(e.high)-1e-9)
		high = max(high, low+1)
		return Scale{Low: math.Pow(10, low), High: math.Pow(10, high), Step: max(1, roundStep((high-low)/float64(ticks+1))), Log: true}
	}
	if size := max(math.Abs(e.low), math.Abs(e.high)); size < 1/hugest {
		e.low, e.high = 0, 1
	} else if e.high-e.low <= 1e-7*size { // the dust of arithmetic is no slope
		e.low, e.high = e.low-size/100, e.high+size/100
	}
	step := roundStep((e.high - e.low) / float64(ticks))
	if !e.parts {
		step = max(step, 1)
	}
	return Scale{Low: math.Floor(e.low/step+1e-9) * step, High: math.Ceil(e.high/step-1e-9) * step, Step: step}
}

// roundStep returns the nearest of 1, 2 and 5 times a power of ten, leaning upwards.
func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, digit := range []float64{1, 2, 5} {
		if rough <= 1.25*digit*power {
			return digit * power
		}
	}
	return 10 * power
}

// share returns where a value lies, from 0 at the low end to 1 at the high.
func (s Scale) share(v float64) float64 {
	if s.Log {
		return (math.Log(max(v, s.Low)) - math.Log(s.Low)) / (math.Log(s.High) - math.Log(s.Low))
	}
	return (v - s.Low) / (s.High - s.Low)
}

func (s Scale) ticks() []float64 {
	var ticks []float64
	if !s.Log {
		for n := math.Ceil(s.Low/s.Step - 1e-3); n <= s.High/s.Step+1e-3; n++ {
			ticks = append(ticks, n*s.Step)
		}
		return ticks
	}
	low, high := math.Round(math.Log10(s.Low)), math.Round(math.Log10(s.High))
	for power := math.Ceil(low/s.Step) * s.Step; power <= high; power += s.Step {
		tick := math.Pow(10, power)
		ticks = append(ticks, tick)
		if high-low == 1 && power < high {
			ticks = append(ticks, 2*tick, 5*tick)
		}
	}
	return ticks
}

// Decimals returns how many decimals tell the ticks of a linear scale apart.
func (s Scale) Decimals() int { return max(0, int(math.Ceil(-math.Log10(s.Step)-1e-9))) }

// Size returns the greatest magnitude on the scale.
func (s Scale) Size() float64 { return max(math.Abs(s.Low), math.Abs(s.High)) }

// Scientific reports whether the scale's numbers are too long without an exponent.
func (s Scale) Scientific() bool {
	return s.Size() >= 1e12 || s.Size() < 1e-4 || s.Log && (s.Low < 1e-5 || s.High > 1e6)
}

func (s Scale) label(v float64) string {
	var text string
	switch {
	case v == 0:
		return "0"
	case s.Scientific():
		digits, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', 12, 64), "e")
		exponent, _ := strconv.Atoi(power)
		text = strings.TrimRight(strings.TrimRight(digits, "0"), ".") + "e" + strconv.Itoa(exponent)
	case s.Log:
		text = model.FormatRounded(v, Scale{Step: v}.Decimals())
	case s.Size() >= 1e7 && s.Step >= 1e5:
		text = model.FormatRounded(v/1e6, Scale{Step: s.Step / 1e6}.Decimals()) + "M"
	case s.Size() < 1e4: // which may be years
		text = strconv.FormatFloat(v, 'f', s.Decimals(), 64)
	default:
		text = model.FormatRounded(v, s.Decimals())
	}
	return strings.ReplaceAll(text, "-", "−")
}
