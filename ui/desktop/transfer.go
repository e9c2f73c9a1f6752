package desktop

import "gridwright/ui/desktop/prompt"

// importFile reads a file into a part of the study. Without a path it asks for the file, and without
// a part it works that out. On the start page State().Study is nil.
func (s *Studio) importFile(path, part string) {
	prompt.Tell(s.window, "Import", "Use \"gridwright import\" on the command line.")
}

// exportFile asks what to write, and where.
func (s *Studio) exportFile() {
	prompt.Tell(s.window, "Export", "Use \"gridwright export\" on the command line.")
}
