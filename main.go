// Gridwright is a design studio for wind farms and power systems.
package main

import (
	_ "embed"
	"os"

	"gridwright/ui/cli"
)

//go:embed FyneApp.toml
var metadata []byte

func main() {
	os.Exit(cli.Main(cli.Program{Metadata: metadata, Window: window, Out: os.Stdout, Err: os.Stderr}, os.Args[1:]))
}
