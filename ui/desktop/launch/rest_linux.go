//go:build cgo && !ci

package launch

import (
	"syscall"
	"time"

	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.4/glfw"
)

// restWhenIdle keeps an idle window from using the processor. Call it once the app has started.
func restWhenIdle(program fyne.App, busy func() bool) {
	fyne.SetCurrentApp(still{program})
	s := sleeper{busy: busy, await: func(nap time.Duration) { glfw.WaitEventsTimeout(nap.Seconds()) }}
	mainThread := syscall.Gettid()
	go func() {
		for pause := wakefulTime; pause > 0; {
			time.Sleep(pause)
			pause = 0
			fyne.DoAndWait(func() {
				if syscall.Gettid() == mainThread { // once Fyne has ended, it calls this wherever it is asked to
					pause = s.doze()
				}
			})
		}
	}()
}
