package desktop

import (
	"path/filepath"
	"strings"

	"gridwright/ui/desktop/prompt"
	"gridwright/ui/desktop/transfer"
)

// importFile reads a file into a part of the study. Without a path it asks for the file, and without
// a part it works that out. On the start page State().Study is nil.
func (s *Studio) importFile(path, part string) {
	transfer.Import(s, path, part, func(summary string) { s.notice.show("Imported. " + summary + ".") })
}

// exportFile asks what to write, and where.
func (s *Studio) exportFile() {
	transfer.Export(s, s.open.document.Stem(), func(path string, notes []string) {
		s.notice.show(strings.Join(append([]string{filepath.Base(path) + " is ready."}, notes...), " "),
			prompt.Choice{Label: "Show the folder", Do: func() { s.handOver(filepath.Dir(path)) }})
	})
}
