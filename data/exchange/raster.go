package exchange

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // Backgrounds are JPEG or PNG.
	_ "image/png"
	"math"
	"strings"

	"gridwright/data/gis"
	"gridwright/data/table"
	"gridwright/data/text"
	"gridwright/model"
)

// noWeight marks a cell of a soil grid that has no data.
const noWeight = -1

// soilGrid reads soil weights from an ESRI ASCII grid.
func (j *job) soilGrid(w *model.Wind) error {
	grid, err := gis.ReadGrid(j.source.raw)
	if err != nil {
		return err
	}
	factor, err := table.Factor(j.options.Units["weight"], "")
	if err != nil {
		return err
	}
	j.Columns = []Mapping{{Field: table.Field{Key: "weight", Label: "Weight", Number: true}, Column: "the cells", From: j.options.Units["weight"]}}
	low, high := math.Inf(1), math.Inf(-1)
	for r, row := range grid.Rows {
		for c, value := range row {
			row[c] = math.Round(value*factor*1e6) / 1e6 // Grids are kept in single precision, which makes 0.7 into 0.69999999.
			if row[c] < 0 || row[c] > 1 {
				return fmt.Errorf("row %d, column %d holds %g, but soil weights run from 0 to 1; if these are per cent, give the weight the unit %%", r+1, c+1, value)
			} else if !math.IsNaN(value) {
				low, high = min(low, row[c]), max(high, row[c])
			}
		}
	}
	if low > high {
		return errors.New("no cell of the grid has data")
	}
	crs, err := j.source.statedCRS()
	if err != nil {
		return err
	}
	fit, err := j.fit(w, crs, grid.Bounds())
	if err != nil {
		return err
	}
	soil := &model.SoilGrid{Point: grid.SouthWest, CellM: grid.Cell.X, Weights: grid.Rows}
	if fit.Projects() || grid.Cell.X != grid.Cell.Y {
		soil = resample(grid, &fit)
		j.notef("The grid was sampled again in square cells on the study's map.")
	}
	for _, row := range soil.Weights {
		for c, weight := range row {
			if math.IsNaN(weight) {
				row[c] = noWeight
			}
		}
	}
	w.Problem.EnsureSoil().Grid = soil
	j.paths = append(j.paths, "problem.soil")
	j.Summary = fmt.Sprintf("Soil weights from %g to %g, in %d by %d cells of %.4g m", low, high, len(soil.Weights[0]), len(soil.Weights), soil.CellM)
	j.notef("No turbine stands where the weight is below %g; where the grid has no data it is %g.", w.Problem.Soil.Threshold, w.Problem.Soil.DefaultWeight)
	j.noteMiss(w, "grid", mapped(grid.Bounds(), &fit))
	return nil
}

// mapped returns the box on the map round a box of the file.
func mapped(b model.Box, fit *gis.Fit) model.Box {
	return boxOf([]model.Point{b.Min, b.Max, {X: b.Min.X, Y: b.Max.Y}, {X: b.Max.X, Y: b.Min.Y}}, func(p model.Point) model.Box { return spot(fit.ToMap(p)) })
}

// resample lays square cells over the grid, twice as many as it has, and gives each the value at its centre.
func resample(grid *gis.Grid, fit *gis.Fit) *model.SoilGrid {
	box := mapped(grid.Bounds(), fit)
	size := box.Max.Sub(box.Min)
	cells := min(2*float64(len(grid.Rows)*len(grid.Rows[0])), gis.MaxGridCells/2)
	cell := model.Significant(max(math.Sqrt(size.X*size.Y/cells), size.Norm()/cells, 0.01), 3)
	soil := &model.SoilGrid{Point: box.Min, CellM: cell, Weights: make([][]float64, max(1, int(math.Ceil(size.Y/cell))))}
	for r := range soil.Weights {
		soil.Weights[r] = make([]float64, max(1, int(math.Ceil(size.X/cell))))
		for c := range soil.Weights[r] {
			centre := model.Point{X: float64(c) + 0.5, Y: float64(len(soil.Weights)-r) - 0.5}.Scale(cell).Add(box.Min)
			soil.Weights[r][c] = grid.At(fit.FromMap(centre))
		}
	}
	return soil
}

func (j *job) noteMiss(w *model.Wind, noun string, box model.Box) {
	if gap := gis.Gap(box, boxOf(w.Problem.Areas, model.Area.Bounds)); gap > 0 && !math.IsInf(gap, 0) {
		j.notef("The %s lies %s km from the site.", noun, model.FormatRounded(gap/1000, 1))
	}
}

// Limits on a background picture, which is kept in the study and unpacked to be shown.
const (
	mostPictureBytes = 30 << 20
	mostPixels       = 50_000_000
)

// background reads a picture, and places it by its world file or else over the site.
func (j *job) background(w *model.Wind) error {
	raw := j.source.raw
	size, _, err := image.DecodeConfig(bytes.NewReader(raw))
	if err == nil && (len(raw) > mostPictureBytes || size.Width*size.Height > mostPixels) {
		return fmt.Errorf("the picture has %d by %d pixels in %d MB; the limits are %d million pixels and %d MB",
			size.Width, size.Height, len(raw)>>20, mostPixels/1_000_000, mostPictureBytes>>20)
	}
	if err == nil {
		_, _, err = image.Decode(bytes.NewReader(raw))
	}
	if err != nil || size.Width*size.Height == 0 {
		return fmt.Errorf("this is no whole PNG or JPEG picture: %w", cmp.Or(err, errors.New("it is empty")))
	}
	world, err := j.source.beside(".pgw", ".jgw", ".pngw", ".jpgw", ".jpegw", ".wld")
	if err != nil {
		return err
	}
	pixels := model.Point{X: float64(size.Width), Y: float64(size.Height)}
	picture := overSite(w, pixels)
	if world == nil {
		j.notef("There is no world file beside the picture, so it lies over the site; place it on the map by two points.")
	} else if picture, err = j.byWorldFile(w, world, pixels); err != nil {
		return fmt.Errorf("its world file: %w", err)
	}
	picture.Image = base64.StdEncoding.EncodeToString(raw)
	w.Problem.Map = cmp.Or(w.Problem.Map, &model.Georeference{})
	w.Problem.Map.Background = picture
	j.Summary = fmt.Sprintf("A picture of %d by %d pixels, at %.3g m to a pixel", size.Width, size.Height, picture.Across.Norm())
	return nil
}

func overSite(w *model.Wind, pixels model.Point) *model.Background {
	box := boxOf(w.Problem.Areas, model.Area.Bounds)
	if box.Empty() || box.Min == box.Max {
		box = model.StarterArea().Bounds()
	}
	size := box.Max.Sub(box.Min)
	step := max(size.X/pixels.X, size.Y/pixels.Y)
	origin := box.Min.Add(size.Scale(0.5)).Add(model.Point{X: -pixels.X, Y: pixels.Y}.Scale(step / 2))
	return &model.Background{Origin: origin, Across: model.Point{X: step}, Down: model.Point{Y: -step}}
}

// byWorldFile reads the six lines of a world file: the step across, the step down, and the first pixel's centre.
func (j *job) byWorldFile(w *model.Wind, world []byte, pixels model.Point) (*model.Background, error) {
	decoded, err := text.Decode(world, "")
	if err != nil {
		return nil, err
	}
	var n [6]float64
	words := strings.Fields(decoded.Text[:min(len(decoded.Text), 1000)])
	if len(words) != len(n) {
		return nil, fmt.Errorf("it has %d values, not six", len(words))
	}
	for i, word := range words {
		if n[i], err = table.Number(strings.Replace(word, ",", ".", 1), table.Point); err != nil || math.Abs(n[i]) > 1e8 {
			return nil, fmt.Errorf("line %d: %s is not a usable number", i+1, text.Quote(word))
		}
	}
	across, down := model.Point{X: n[0], Y: n[1]}, model.Point{X: n[2], Y: n[3]}
	if across.Cross(down) == 0 {
		return nil, errors.New("it gives the pixels no area")
	}
	origin := model.Point{X: n[4], Y: n[5]}.Sub(across.Add(down).Scale(0.5))
	at := func(x, y float64) model.Point {
		return origin.Add(across.Scale(x * pixels.X)).Add(down.Scale(y * pixels.Y))
	}
	bounds := boxOf([]model.Point{at(0, 0), at(1, 0), at(0, 1), at(1, 1)}, spot)
	crs, err := j.source.statedCRS()
	if err != nil {
		return nil, err
	}
	fit, err := j.fit(w, crs, bounds)
	if err != nil {
		return nil, err
	}
	j.noteMiss(w, "picture", mapped(bounds, &fit))
	if !fit.Projects() {
		return &model.Background{Origin: origin, Across: across, Down: down}, nil
	}
	// A projection bends the picture slightly; it is laid flat so that it is right at its centre.
	wide, tall := fit.ToMap(at(1, 0.5)).Sub(fit.ToMap(at(0, 0.5))), fit.ToMap(at(0.5, 1)).Sub(fit.ToMap(at(0.5, 0)))
	corner := fit.ToMap(at(0.5, 0.5)).Sub(wide.Add(tall).Scale(0.5))
	j.notef("The picture is not warped, so its corners are off by about %.1f m.", corner.Distance(fit.ToMap(at(0, 0))))
	return &model.Background{Origin: corner, Across: wide.Scale(1 / pixels.X), Down: tall.Scale(1 / pixels.Y)}, nil
}
