package export

import (
	"image"
	"slices"

	"gridwright/solver"
	"gridwright/ui/chart"
	"gridwright/ui/mapdraw"
	"gridwright/ui/netdraw"
	"gridwright/ui/palette"
	"gridwright/ui/report"
)

// thumbnailWidth is the width, in units, below which a picture has no room for a legend.
const thumbnailWidth = 450

// Picture returns the picture of an outcome, of the given size in pixels and with scale pixels to
// a unit: its map, its one-line diagram, or else its report's first chart. It is never nil.
func Picture(outcome *solver.Outcome, width, height int, scale float64, colours palette.Palette) *image.RGBA {
	if img := drawing(outcome, width, height, scale, colours); img != nil {
		return img
	}
	first, _ := firstChart(report.New(outcome))
	return chart.Image(first, width, height, scale, colours)
}

// drawing returns the map or the diagram, or nil for a kind of study that has neither.
func drawing(outcome *solver.Outcome, width, height int, scale float64, colours palette.Palette) *image.RGBA {
	if scene := mapdraw.SceneOf(outcome); scene != nil {
		return mapdraw.Picture(scene, width, height, scale, colours)
	}
	if scene := netdraw.SceneOf(outcome); scene != nil {
		scene.Bare = float64(width)/scale < thumbnailWidth
		return netdraw.Picture(scene, width, height, scale, colours)
	}
	return nil
}

func firstChart(r *report.Report) (report.Chart, bool) {
	for _, page := range r.Pages {
		if i := slices.IndexFunc(page.Charts, func(c report.Chart) bool { return !chart.Empty(chart.Clean(c)) }); i >= 0 {
			return page.Charts[i], true
		}
	}
	return report.Chart{}, false
}
