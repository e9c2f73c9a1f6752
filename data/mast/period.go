package mast

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// Period is the time that a record covers.
type Period struct {
	From, To time.Time
	Step     time.Duration
	// Gaps counts the breaks in the time stamps.
	Gaps int
	// Order is "day first" or "month first" if the stamps could have been either, and else empty.
	Order string
}

// Slots returns how many records an unbroken series would have.
func (p *Period) Slots() int { return 1 + int(p.To.Sub(p.From)/p.Step) }

func (p *Period) String() string {
	const layout = "2 Jan 2006 15:04"
	return fmt.Sprintf("%s to %s", p.From.Format(layout), p.To.Format(layout))
}

// periodOf reads the stamps both ways round, and takes the order under which all are dates or, failing that,
// the one that makes the record the shorter: read the wrong way, it leaps a month at every midnight.
func periodOf(stamps []stamp) *Period {
	dayFirst := periodIn(stamps, true)
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return !s.settled }) {
		return dayFirst
	}
	monthFirst := periodIn(stamps, false)
	if monthFirst != nil && (dayFirst == nil || monthFirst.To.Sub(monthFirst.From) < dayFirst.To.Sub(dayFirst.From)) {
		monthFirst.Order = "month first"
		return monthFirst
	}
	if dayFirst != nil {
		dayFirst.Order = "day first"
	}
	return dayFirst
}

func periodIn(stamps []stamp, dayFirst bool) *Period {
	moments := make([]int64, len(stamps))
	for i, s := range stamps {
		var ok bool
		if moments[i], ok = s.unix(dayFirst); !ok {
			return nil
		}
	}
	slices.Sort(moments)
	if moments = slices.Compact(moments); len(moments) < 2 {
		return nil
	}
	steps := map[int64]int{}
	for i := 1; i < len(moments); i++ {
		steps[moments[i]-moments[i-1]]++
	}
	step := slices.MaxFunc(slices.Sorted(maps.Keys(steps)), func(a, b int64) int { return steps[a] - steps[b] })
	period := &Period{From: time.Unix(moments[0], 0).UTC(), To: time.Unix(moments[len(moments)-1], 0).UTC(), Step: time.Duration(min(step, 366*day)) * time.Second}
	for length, count := range steps {
		if 2*length > 3*step {
			period.Gaps += count
		}
	}
	return period
}
