package functionspace

import (
	"slices"
	"sync/atomic"
	"time"

	"gridwright/solver/search"
)

// pace is how fast a search is let run.
type pace int32

const (
	fullSpeed pace = iota
	playing
	paused
)

const (
	decadeTime = 120 * time.Millisecond // While playing.
	frameTime  = 50 * time.Millisecond  // At full speed.
)

// decade is a copy of a search's state.
type decade struct {
	number  int
	empires []search.Empire
	best    []float64
	cost    float64
}

// pacer holds a search back between decades, so that it can be watched.
type pacer struct {
	pace      atomic.Int32
	nudge     chan struct{}
	latest    atomic.Pointer[decade]
	lastShown time.Time
}

func newPacer(start pace) *pacer {
	p := &pacer{nudge: make(chan struct{}, 1)}
	p.pace.Store(int32(start))
	return p
}

func (p *pacer) now() pace { return pace(p.pace.Load()) }

// set changes the pace. Pausing a search that is already paused lets it go on
// for one decade.
func (p *pacer) set(next pace) {
	if before := pace(p.pace.Swap(int32(next))); before == paused {
		select {
		case p.nudge <- struct{}{}:
		default:
		}
	}
}

// watch runs on the search's thread after each decade.
func (p *pacer) watch(progress search.Progress, show func(*decade)) {
	now := &decade{progress.Decade, progress.Empires(), slices.Clone(progress.X), progress.Best.Cost}
	p.latest.Store(now)
	if p.now() == fullSpeed && time.Since(p.lastShown) < frameTime {
		return
	}
	show(now)
	p.lastShown = time.Now()
	if p.now() == playing {
		select {
		case <-time.After(decadeTime):
		case <-progress.Cancelled:
		}
	}
	if p.now() == paused {
		select {
		case <-p.nudge:
		case <-progress.Cancelled:
		}
	}
}
