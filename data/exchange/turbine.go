package exchange

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gridwright/data/table"
	"gridwright/data/wasp"
	"gridwright/model"
)

// PartTurbineType is one turbine type with its power curve.
const PartTurbineType = "turbine-type"

const typesPath = "problem.turbine_types"

var wtgFormat = &format{name: "WAsP turbine file", endings: []string{".wtg"}, signature: regexp.MustCompile(`<WindTurbineGenerator`).MatchString}

// The questions about turbine types.
var (
	AskType = newQuestion(Question{
		Flag: "type", Usage: "the turbine `type` that turbines get, or that a turbine file replaces", Label: "Turbine type",
		Choices: typeChoices, Settles: ErrWhichType, Unasked: true, set: setText(func(o *Options) *string { return &o.Type }),
	})
	askDensity = newQuestion(Question{
		Flag: "air-density", Usage: "the air `density` in kg/m³ to take a .wtg file's curve at (default the table nearest to 1.225)",
		Label: "Air density", Hint: "kg/m³, to interpolate", Number: true,
	})
	askMode = newQuestion(Question{
		Flag: "mode", Usage: "take a turbine file's table of this `number`, from 1", Label: "Power curve",
		Choices: modeChoices, Number: true,
	})
)

func typeChoices(into *model.Study, _ *Preview) []Choice {
	if into != nil {
		if w, ok := into.Case.(*model.Wind); ok {
			return choicesOf(namesOfTypes(w))
		}
	}
	return choicesOf(nil)
}

func modeChoices(_ *model.Study, preview *Preview) []Choice {
	choices := []Choice{automatic}
	for i, mode := range preview.Modes {
		choices = append(choices, Choice{fmt.Sprint(i + 1), mode})
	}
	return choices
}

func init() {
	register(importer[*model.Wind]{
		part: PartTurbineType, title: "One turbine type", formats: []*format{tableFormat, wtgFormat}, read: (*job).turbineType,
		// It is ahead of the table of all curves, unless the file names types.
		score: curveScore,
	})
	// The types' counts follow the turbines as they come and go, so a workbook's are read last.
	tableRules["turbine-types"] = tableRule{maxRows: 100, inPlace: true, last: true, arrange: alignTypes}
	tableRules["curves"] = tableRule{columns: lenientCurve, arrange: repairCurves}
}

// ErrWhichType reports that the study has several turbine types and the file does not say which it means.
var ErrWhichType = errors.New("choose the turbine type")

// turbineType reads a manufacturer's file, or a table of speed, power and thrust.
func (j *job) turbineType(w *model.Wind) error {
	j.ask(AskType, AskAdd)
	read := j.wtg
	if j.source.IsTable() {
		old := model.NewTurbineType("", 0)
		if at := max(typeNamed(w, j.options.Type), 0); at < len(w.Problem.TurbineTypes) && !j.options.Add {
			old = w.Problem.TurbineTypes[at]
		}
		read = func() (model.TurbineType, error) { return j.curveTable(old) }
	}
	kind, err := read()
	if err != nil {
		return err
	}
	return j.putType(w, kind)
}

func (j *job) wtg() (model.TurbineType, error) {
	turbine, err := wasp.ReadWTG(j.source.raw, j.options.Encoding)
	if err != nil {
		return model.TurbineType{}, err
	}
	j.doubtEncoding(turbine.Doubt)
	kind := model.TurbineType{Name: cmp.Or(turbine.Name, j.source.stem()), RotorM: turbine.RotorM}
	if len(turbine.HubsM) > 0 {
		kind.HubM = turbine.HubsM[0]
	}
	if len(turbine.HubsM) > 1 {
		j.notef("Of the suggested hub heights, %s m, the first was taken.", model.ListedFirst(turbine.HubsM, 12, model.FormatNumber))
	}
	j.Unused = append(j.Unused, "the thrust at standstill, noise levels and comments")
	if len(turbine.Tables) > 1 {
		j.Unused = append(j.Unused, fmt.Sprintf("the rest of its %d performance tables", len(turbine.Tables)))
		for _, t := range turbine.Tables {
			j.Modes = append(j.Modes, strings.TrimSuffix(fmt.Sprintf("%g kg/m³, %.40s", t.Density, t.Comment), ", "))
		}
	}
	chosen := turbine.Nearest(model.SeaLevelDensity)
	mode, density := int(j.number(askMode)), j.number(askDensity)
	switch {
	case density != 0 && mode != 0:
		j.notef("The air density chose the curve, and not table %d.", mode)
		fallthrough
	case density != 0:
		chosen.Density = density
		chosen.Curve, err = turbine.At(chosen.Density)
	case mode < 0 || mode > len(turbine.Tables):
		err = fmt.Errorf("there is no table %d; the file has %d", mode, len(turbine.Tables))
	case mode > 0:
		chosen = turbine.Tables[mode-1]
	}
	kind.Curve = chosen.Curve
	if chosen.Density != model.SeaLevelDensity && model.FieldOf[model.TurbineType]("density_kg_m3").Range.Contains(chosen.Density) {
		kind.DensityKgM3 = chosen.Density
	}
	if err == nil {
		j.notef("The curve is for an air density of %g kg/m³.", chosen.Density)
		others := slices.DeleteFunc(slices.Clone(turbine.Tables), func(t wasp.Performance) bool { return t.Density != chosen.Density })
		if len(others) > 1 && mode == 0 {
			j.notef("Of the %d tables for that density, the first was taken; the others may be noise-reduced modes.", len(others))
		}
	}
	return kind, err
}

func typeNamed(w *model.Wind, name string) int {
	if at := w.Problem.TypeRow(name); at >= 0 {
		return at
	}
	return slices.IndexFunc(w.Problem.TurbineTypes, func(t model.TurbineType) bool { return strings.EqualFold(t.Name, name) })
}

func namesOfTypes(w *model.Wind) (names []string) {
	for _, t := range w.Problem.TurbineTypes {
		names = append(names, t.Name)
	}
	return names
}

func typeNames(w *model.Wind) string { return table.List(namesOfTypes(w)) }

// putType replaces the chosen type, the one of the same name or the only one, whose turbines follow; or else adds
// a type. What the file does not state stays as it was.
func (j *job) putType(w *model.Wind, kind model.TurbineType) error {
	j.repairCurve(&kind)
	types := &w.Problem.TurbineTypes
	at := typeNamed(w, cmp.Or(j.options.Type, kind.Name))
	switch {
	case j.options.Add || len(*types) == 0:
		at = len(*types)
	case at >= 0:
	case j.options.Type != "":
		return fmt.Errorf("the study has no turbine type %q; it has %s", j.options.Type, typeNames(w))
	case len(*types) == 1:
		at = 0
	case kind.Name == "":
		return fmt.Errorf("the curve could be for any of %s: %w", typeNames(w), ErrWhichType)
	default:
		at = len(*types)
	}
	if at == len(*types) {
		kind.Name = cmp.Or(j.options.Type, kind.Name, j.source.stem())
		if base := kind.Name; typeNamed(w, base) >= 0 {
			kind.Name = model.UnusedName(base+" ", 2, func(name string) bool { return typeNamed(w, name) >= 0 })
		}
		*types = append(*types, model.NewTurbineType(kind.Name, 0))
		j.notef("The type was added with a count of 0; say how many are to be built.")
	} else {
		j.notef("It replaces the type %q.", (*types)[at].Name)
	}
	old := (*types)[at]
	if kind.RotorM == 0 {
		j.notef("The file states no rotor diameter; check the %g m that the type has.", old.RotorM)
	}
	if kind.HubM == 0 {
		j.notef("The file states no hub height; check the %g m that the type has.", old.HubM)
	}
	kind.Name, kind.RotorM, kind.HubM = cmp.Or(kind.Name, old.Name), cmp.Or(kind.RotorM, old.RotorM), cmp.Or(kind.HubM, old.HubM)
	j.keepAcoustics(&kind, &old)
	kind = *w.UseType(kind, at)
	j.paths = append(j.paths, model.RowPath(typesPath, at))
	j.Summary = fmt.Sprintf("%s: %s kW, rotor %g m, hub %g m", kind.Name, model.FormatRounded(kind.RatedKW(), max(0, 2-int(math.Log10(max(1, kind.RatedKW()))))), kind.RotorM, kind.HubM)
	j.Sample = [][]string{{curveColumns[0].Header(), curveColumns[1].Header(), curveColumns[2].Header()}}
	for _, point := range kind.Curve {
		j.Sample = append(j.Sample, []string{model.FormatNumber(point.SpeedMS), model.FormatNumber(point.PowerKW), model.FormatNumber(point.Ct)})
	}
	if kind.Cubic != nil {
		j.sampleOf("turbine-types")
	}
	return nil
}

// keepAcoustics gives a type the sound power and noise modes of the one that it replaces, as no turbine file that is
// read has any. They are likely to be wrong if the rated power has changed.
func (j *job) keepAcoustics(kind, old *model.TurbineType) {
	kind.Acoustics = old.Acoustics
	if !old.Known() {
		return
	}
	say := j.notef
	if math.Abs(kind.RatedKW()-old.RatedKW()) > 0.01*old.RatedKW() {
		say = j.warnf
	}
	say("The type keeps the sound power and any noise modes of %q; check that they suit it.", old.Name)
}

// alignTypes moves each turbine type to the row that has its name, so that it keeps its curve and its turbines.
// The others fill the rows between, and are thus renamed.
func alignTypes(j *job, _ *table.Table, rows []row) ([]row, error) {
	if j.options.Add || len(rows) > 100 {
		return rows, nil
	}
	w := j.Study.Case.(*model.Wind)
	rest := slices.Clone(w.Problem.TurbineTypes)
	aligned := make([]*model.TurbineType, len(rows))
	for i, r := range rows {
		if at := slices.IndexFunc(rest, func(t model.TurbineType) bool { return t.Name == r.values[0].Text }); at >= 0 {
			aligned[i] = new(rest[at])
			rest = slices.Delete(rest, at, at+1)
		}
	}
	w.Problem.TurbineTypes = nil
	for i, kind := range aligned {
		if kind == nil && len(rest) > 0 {
			kind, rest = &rest[0], rest[1:]
		} else if kind == nil {
			kind = new(model.NewTurbineType(cmp.Or(rows[i].values[0].Text, fmt.Sprint("Type ", i+1)), 0))
		}
		w.Problem.TurbineTypes = append(w.Problem.TurbineTypes, *kind)
	}
	w.Problem.TurbineTypes = append(w.Problem.TurbineTypes, rest...)
	return rows, nil
}

// curveScore leaves a table with directions to the climate, whatever else it has.
func curveScore(s *Source, _ *model.Wind) float64 {
	score := max(s.columnScore(curveColumns), s.columnScore(cpColumns())) * 1.25
	if s.columnScore([]model.Field{model.FieldOf[model.WeibullSector]("direction_deg")}) > 0 {
		return min(score, 1)
	}
	return score
}
