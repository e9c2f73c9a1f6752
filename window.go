//go:build !headless

package main

import (
	_ "embed"

	"gridwright/ui/desktop/launch"
)

//go:embed icon.png
var icon []byte

var window = func(studyPath string) error { return launch.Window(metadata, icon, studyPath) }
