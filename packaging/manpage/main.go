// Manpage writes a manual page for each command into the folder that it is given.
package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"gridwright/ui/about"
	"gridwright/ui/cli"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: manpage VERSION FOLDER")
	}
	header := &doc.GenManHeader{Section: "1", Source: about.Name + " " + os.Args[1], Manual: about.Name + " manual"}
	if err := doc.GenManTree(cli.Commands(cli.Program{}), header, os.Args[2]); err != nil {
		log.Fatal(err)
	}
}
