// Package docs holds the manual, which the window shows as its help.
package docs

import "embed"

// Pages has the Markdown pages, such as "wind.md", and their pictures.
//
//go:embed *.md images/*.png
var Pages embed.FS
