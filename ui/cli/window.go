package cli

import (
	"errors"
	"os"
	"runtime"
)

func openWindow(program Program, studyPath string) error {
	switch {
	case program.Window == nil:
		return errors.New(`this build has no window; "gridwright --help" lists its commands`)
	case !hasDisplay():
		return errors.New(`there is no display to open the window on; "gridwright --help" lists the commands that need none`)
	}
	return program.Window(studyPath)
}

func hasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}
