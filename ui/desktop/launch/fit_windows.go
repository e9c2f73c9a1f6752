package launch

import (
	"unsafe"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"golang.org/x/sys/windows"
)

// fitScreen maximises a window that is larger than the desktop, which Windows leaves as it is.
// A full-HD laptop at 150 % has less room than the window's first size.
func fitScreen(window fyne.Window) {
	const getWorkArea = 0x30
	native, ok := window.(driver.NativeWindow)
	if !ok {
		return
	}
	native.RunNative(func(context any) {
		shown, _ := context.(driver.WindowsWindowContext)
		var frame, room windows.Rect
		user := windows.NewLazySystemDLL("user32.dll")
		hasFrame, _, _ := user.NewProc("GetWindowRect").Call(shown.HWND, uintptr(unsafe.Pointer(&frame)))
		hasRoom, _, _ := user.NewProc("SystemParametersInfoW").Call(getWorkArea, 0, uintptr(unsafe.Pointer(&room)), 0)
		if hasFrame != 0 && hasRoom != 0 && (frame.Right-frame.Left > room.Right-room.Left || frame.Bottom-frame.Top > room.Bottom-room.Top) {
			_, _, _ = user.NewProc("ShowWindow").Call(shown.HWND, windows.SW_MAXIMIZE)
		}
	})
}
