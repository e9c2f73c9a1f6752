package launch

import (
	"time"

	"fyne.io/fyne/v2"
)

// still is an app without animations. Fyne paints the whole window for each step of a blinking
// caret, which takes a quarter of a core without a graphics card.
type still struct{ fyne.App }

type stillSettings struct{ fyne.Settings }

func (a still) Settings() fyne.Settings    { return stillSettings{a.App.Settings()} }
func (stillSettings) ShowAnimations() bool { return false }

const (
	// Naps grow from one frame, so that a frame which is still due is hardly delayed.
	shortestNap = 16 * time.Millisecond
	// longestNap bounds the delay of what no event announces, such as a signal.
	longestNap = 2 * time.Second
	// wakefulTime is left to Fyne's own loop after an event, as more usually follow.
	wakefulTime = time.Second
)

// sleeper holds the main thread while nothing happens, as Fyne would else poll sixty times a second.
type sleeper struct {
	// busy reports whether work in the background may need the main thread.
	busy func() bool
	// await handles the next event, or returns after so long without one.
	await func(time.Duration)
	nap   time.Duration
}

// doze is called on the main thread, and returns how long that is then to be left alone.
func (s *sleeper) doze() (pause time.Duration) {
	s.nap = min(max(2*s.nap, shortestNap), longestNap)
	began := time.Now()
	if !s.busy() {
		s.await(s.nap)
	}
	if time.Since(began) < s.nap {
		s.nap = 0
		return wakefulTime
	}
	return time.Millisecond // for one turn of Fyne's loop
}
