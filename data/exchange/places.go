package exchange

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gridwright/data/gis"
	"gridwright/data/table"
	"gridwright/model"
)

// partWords are what files call the things of each part, in the singular.
var partWords = []struct{ part, words string }{
	{PartExclusions, "exclusion exclusionzone obstacle constraint swamp nogo"},
	{PartSoil, "soil soilzone"},
	{PartAreas, "area border boundary boundarie site siteboundary"},
	{PartSubstations, "substation oss"},
	{PartCandidates, "candidate candidatepoint"},
	{PartTurbines, "turbine wtg windturbine layout"},
	{PartCables, "cable"},
}

// partCalled returns the part that a layer, folder or attribute names, if any.
func partCalled(name string) string {
	name = strings.TrimSuffix(table.Squash(name), "s")
	for _, p := range partWords {
		for word := range strings.FieldsSeq(p.words) {
			if name == strings.TrimSuffix(word, "s") {
				return p.part
			}
		}
	}
	return ""
}

// partNamedIn returns the part that a file's name hints at.
func partNamedIn(stem string) string {
	for _, p := range partWords {
		for word := range strings.FieldsSeq(p.words) {
			if len(word) > 3 && word != "site" && strings.Contains(table.Squash(stem), word) {
				return p.part
			}
		}
	}
	return ""
}

func (t thing) part() string {
	return cmp.Or(partCalled(t.text("layer")), partCalled(t.text("kind")), partCalled(t.Group))
}

func isOutlined(part string) bool {
	return part == PartAreas || part == PartExclusions || part == PartSoil
}

// usualPart returns what a thing is taken for when nothing says.
func usualPart(f gis.Feature) string {
	switch {
	case len(outlinesOf(f)) > 0:
		return PartAreas
	case len(f.Points) > 0:
		return PartTurbines
	}
	return ""
}

// likeliestOnMap returns the one part that all of a map file's features seem to be, or else the whole plant.
func (s *Source) likeliestOnMap() string {
	layers, err := s.layers()
	if err != nil {
		return PartAreas
	}
	parts := map[string]bool{}
	for _, layer := range layers {
		named := partNamedIn(cmp.Or(layer.Name, s.stem()))
		for _, f := range layer.Features {
			usual := usualPart(f)
			if named != "" && usual != "" && isOutlined(named) == isOutlined(usual) {
				usual = named
			}
			parts[cmp.Or(partCalled(f.Get("layer").String()), partCalled(f.Group), usual)] = true
		}
	}
	if delete(parts, ""); len(parts) == 1 {
		return slices.Collect(maps.Keys(parts))[0]
	}
	return PartPlant
}

// outlinesOf returns a feature's polygons, and its closed lines, which is how drawing programs give them.
func outlinesOf(f gis.Feature) []gis.Polygon {
	polygons := slices.Clip(f.Polygons)
	for _, line := range f.Lines {
		if len(line) > 3 && line[0] == line[len(line)-1] {
			polygons = append(polygons, gis.Polygon{Outline: gis.OpenRing(line)})
		}
	}
	return polygons
}

// places reads things with coordinates, from a map file or a table.
func (j *job) places(w *model.Wind) error {
	read := j.tableThings
	if j.source.isMap() {
		read = j.mapThings
	}
	things, err := read(w)
	if err != nil {
		return err
	}
	byPart := j.sortOut(things)
	var s site
	left := len(things)
	for _, part := range []string{PartAreas, PartExclusions, PartSoil, PartTurbines, PartSubstations, PartCandidates, PartCables} {
		own := byPart[part]
		if left -= len(own); isOutlined(part) && !j.source.isMap() {
			own = joinVertices(own)
		}
		if err := j.gather(&s, part, own); err != nil {
			return err
		}
	}
	if left == len(things) {
		geometry := map[bool]string{true: "polygons", false: "points"}[isOutlined(j.options.Part)]
		if j.options.Part == PartCables {
			geometry = "lines with the attributes from and to"
		}
		return fmt.Errorf("the file holds no %s to take as %s", geometry, j.options.Part)
	} else if left > 0 {
		j.Unused = append(j.Unused, counted(left, map[bool]string{true: "feature", false: "row"}[j.source.isMap()])+" of another kind")
	}
	if j.fresh {
		j.notef("The wind, the turbine type and the wake model are made up; import or enter your own.")
		for _, turbine := range s.turbines {
			j.standIn(w, turbine.Type)
		}
	}
	defer j.sampleOf(strings.Replace(j.options.Part, PartPlant, PartTurbines, 1))
	return j.put(w, s)
}

// standIn gives a new study a generic turbine type of the name that a layout uses.
func (j *job) standIn(w *model.Wind, name string) {
	types := &w.Problem.TurbineTypes
	if name == "" || j.options.Type != "" || typeNamed(w, name) >= 0 || len(*types) > 100 {
		return
	}
	if (*types)[0].Count > 0 {
		*types = nil
	}
	*types = append(*types, model.NewTurbineType(name, 0))
}

// sortOut gives each part the things that have its geometry, but not those that say they are something else,
// unless all do.
func (j *job) sortOut(things []thing) map[string][]thing {
	suits := func(t thing, part string) bool {
		switch {
		case part == PartCables:
			return len(t.Lines) > 0 && t.text("from") != ""
		case isOutlined(part):
			return !j.source.isMap() || len(outlinesOf(t.Feature)) > 0 || len(t.Points) > 0 && t.radius() > 0
		}
		return len(t.Points) > 0
	}
	wanted, byPart := j.options.Part, map[string][]thing{}
	var others []thing
	for _, t := range things {
		part := cmp.Or(t.part(), wanted)
		if part == PartPlant {
			part = usualPart(t.Feature)
		}
		switch {
		case wanted == PartPlant && part != "" && suits(t, part), part == wanted && suits(t, part):
			byPart[part] = append(byPart[part], t)
		case wanted != PartPlant && suits(t, wanted):
			others = append(others, t)
		}
	}
	if len(byPart) == 0 && len(others) > 0 {
		byPart[wanted] = others
		j.notef("The file calls them %s; they were taken as %s all the same.", others[0].part(), wanted)
	}
	return byPart
}

// radius returns that of the circle that a point stands for: its own, or for a house or a mast its setback.
func (t thing) radius() float64 {
	return cmp.Or(t.values["radius_m"].Number, t.values["setback_m"].Number)
}

// joinVertices makes an outline of each run of rows with one name. If no name repeats, they name the vertices.
func joinVertices(rows []thing) []thing {
	key := func(t thing) string { return t.text("name") + "\n" + t.text("part") + "\n" + t.text("weight") }
	names := map[string]bool{}
	for _, row := range rows {
		names[row.text("name")] = true
	}
	perVertex := len(names) == len(rows) && !slices.ContainsFunc(rows, func(t thing) bool { return t.radius() > 0 })
	var things []thing
	for _, row := range rows {
		last := len(things) - 1
		switch {
		case row.values["radius_m"].Number > 0 || len(names) == len(rows) && !perVertex:
			things = append(things, row)
		case last >= 0 && things[last].Polygons != nil && (perVertex || key(row) == key(things[last]) || key(row) == "\n\n"):
			things[last].Polygons[0].Outline = append(things[last].Polygons[0].Outline, row.Points...)
		default:
			if row.Polygons, row.Points = []gis.Polygon{{Outline: row.Points}}, nil; perVertex {
				delete(row.values, "name")
			}
			things = append(things, row)
		}
	}
	for _, t := range things {
		if t.Polygons != nil {
			t.Polygons[0].Outline = gis.OpenRing(t.Polygons[0].Outline)
		}
	}
	return things
}

func (j *job) gather(s *site, part string, things []thing) error {
	if isOutlined(part) {
		return j.gatherShapes(s, part, things)
	}
	for _, t := range things {
		if part == PartCables {
			s.cables = append(s.cables, model.Cable{From: t.text("from"), To: t.text("to")})
			if line := t.Lines[0]; len(line) > 2 {
				s.cables[len(s.cables)-1].Via = line[1 : len(line)-1]
			}
			continue
		}
		for i, point := range t.Points {
			name := numbered(t.text("name"), i, len(t.Points))
			switch part {
			case PartTurbines:
				s.turbines = append(s.turbines, model.Turbine{Name: name, Type: t.text("type"), Point: point, Locked: t.values["locked"].Flag})
			case PartSubstations:
				s.substations = append(s.substations, model.Substation{Name: name, Point: point})
			default:
				s.candidates = append(s.candidates, point)
			}
		}
	}
	return nil
}

// numbered tells apart the several pieces of one named feature.
func numbered(name string, i, count int) string {
	if count == 1 || name == "" {
		return name
	}
	return fmt.Sprintf("%s %d", name, i+1)
}

func (j *job) gatherShapes(s *site, part string, things []thing) error {
	for i, t := range things {
		name := cmp.Or(t.text("name"), fmt.Sprintf("%s %d", map[string]string{PartAreas: "Area", PartExclusions: "Exclusion", PartSoil: "Zone"}[part], i+1))
		if part == PartAreas {
			j.excludeHoles(s, name, &t, things)
		}
		shapes, err := j.shapesOf(t)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for piece, shape := range shapes {
			name := numbered(name, piece, len(shapes))
			switch part {
			case PartAreas:
				s.areas = append(s.areas, model.Area{Name: name, Shape: shape})
			case PartExclusions:
				e := model.Exclusion{Name: name, Kind: cmp.Or(t.text("kind"), "obstacle"), BlocksCables: t.values["blocks_cables"].Flag, Shape: shape}
				if shape.Circle == nil || t.values["radius_m"].Number > 0 {
					e.SetbackM = t.values["setback_m"].Number
				}
				s.exclusions = append(s.exclusions, e)
			case PartSoil:
				if t.values["weight"].Type == model.NoValue {
					return fmt.Errorf("%s has no weight, which is needed from 0 to 1: %w", name, table.ErrWhichColumn)
				}
				s.zones = append(s.zones, model.SoilZone{Weight: t.values["weight"].Number, Shape: shape})
			}
		}
	}
	return nil
}

// excludeHoles turns an area's holes into exclusions, so that the area stays in one piece. A hole into which
// another area may reach is left to be cut out.
func (j *job) excludeHoles(s *site, name string, area *thing, all []thing) {
	area.Polygons = slices.Clone(area.Polygons)
	for p, polygon := range area.Polygons {
		area.Polygons[p].Holes = nil
		for _, hole := range polygon.Holes {
			if reachedInto(hole, polygon, all) {
				area.Polygons[p].Holes = append(area.Polygons[p].Holes, hole)
				continue
			}
			s.exclusions = append(s.exclusions, model.Exclusion{
				Name: fmt.Sprintf("%s hole %d", name, len(s.exclusions)+1), Kind: holeKind, BlocksCables: true, Shape: model.Shape{Polygon: hole},
			})
			j.notef("Holes in areas became exclusions of the kind %q.", holeKind)
		}
	}
}

func reachedInto(hole []model.Point, owner gis.Polygon, all []thing) bool {
	if len(all) > 200 {
		return true // Cutting is always right, and quicker than looking.
	}
	box := model.Shape{Polygon: hole}.Bounds()
	for _, t := range all {
		if len(t.Points) > 0 {
			return true
		}
		for _, other := range outlinesOf(t.Feature) {
			if len(other.Outline) > 0 && (len(owner.Outline) == 0 || &other.Outline[0] != &owner.Outline[0]) &&
				gis.Gap(box, model.Shape{Polygon: other.Outline}.Bounds()) == 0 {
				return true
			}
		}
	}
	return false
}

func (j *job) shapesOf(t thing) ([]model.Shape, error) {
	var shapes []model.Shape
	for _, polygon := range outlinesOf(t.Feature) {
		pieces, err := polygon.Pieces()
		if err != nil {
			return nil, err
		}
		if len(pieces) > 1 {
			j.notef("Polygons with holes were cut into pieces that cover the same ground.")
		}
		for _, piece := range pieces {
			shapes = append(shapes, model.Shape{Polygon: piece})
		}
	}
	for _, point := range t.Points {
		if t.radius() > 0 {
			shapes = append(shapes, model.Shape{Circle: &model.Circle{Point: point, RadiusM: t.radius()}})
		}
	}
	return shapes, nil
}
