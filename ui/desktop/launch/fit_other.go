//go:build !windows

package launch

import "fyne.io/fyne/v2"

// fitScreen leaves a window that is too large to the window manager.
func fitScreen(fyne.Window) {}
