package exchange

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gridwright/data/windio"
	"gridwright/model"
)

// PartPlant is a whole wind farm.
const PartPlant = "plant"

var yamlFormat = &format{name: "windIO or IEA Task 37 file", endings: []string{".yaml", ".yml"}}

func init() {
	register(importer[*model.Wind]{part: PartPlant, title: "Whole wind farm", formats: []*format{yamlFormat}, makesStudy: true, score: plantScore(PartPlant), read: (*job).plant})
	for _, part := range []string{PartTurbines, PartTurbineType, PartClimate, PartAreas, PartExclusions} {
		register(importer[*model.Wind]{part: part, formats: []*format{yamlFormat}, score: plantScore(part), read: (*job).plant})
	}
	advise("save the values as CSV or in YAML", ".nc")
	tableRules[PartTurbines] = tableRule{maxRows: model.MaxTurbines, derived: regexp.MustCompile(`^Cable (to|length \(m\))$|. [xy] \([^()]+\)$`)}
	tableRules[PartCables] = tableRule{maxRows: model.MaxTurbines, derived: regexp.MustCompile(`^Length \(m\)$`)}
	tableRules[PartSubstations] = tableRule{maxRows: 100}
	tableRules["cable-types"] = tableRule{maxRows: 200}
	beforeInputs = append(beforeInputs, func(j *job, book inputBook) {
		_, cabled := book.settings["problem.cabling.method"]
		if w, ok := j.Study.Case.(*model.Wind); ok && j.fresh && !cabled {
			w.Problem.Cabling = nil
		}
	})
}

func (s *Source) plant(encoding string) (*windio.Plant, error) {
	return cached(s, encoding, func(encoding string) (*windio.Plant, error) { return windio.Read(s.Path, s.raw, encoding) })
}

// plantScore prefers the whole farm, unless the file has only a wind resource or a turbine.
func plantScore(part string) func(*Source, *model.Wind) float64 {
	return func(s *Source, _ *model.Wind) float64 {
		likeliest := PartTurbineType
		plant, err := s.plant("")
		if err != nil || len(plant.Turbines)+len(plant.Areas) > 0 {
			likeliest = PartPlant
		} else if plant.Climate != nil {
			likeliest = PartClimate
		}
		if part == likeliest {
			return 5
		}
		return 0
	}
}

// plantSpacing is the minimum spacing of the IEA Task 37 case studies, in rotor diameters; plant files state none.
const plantSpacing = 2

// plant reads a windIO or IEA Task 37 file, or one part of it.
func (j *job) plant(w *model.Wind) error {
	shared, err := j.source.plant(j.options.Encoding)
	if err != nil {
		return err
	}
	plant := model.Clone(shared)
	j.Format, j.Unused = plant.Format, plant.Unused
	j.doubtEncoding(plant.Doubt)
	if j.options.Part == PartPlant || j.options.Part == PartTurbineType {
		j.Notes = append(j.Notes, plant.Notes...)
	}
	if len(plant.Included) > 0 {
		j.notef("These files were read with it: %s.", strings.Join(plant.Included, ", "))
	}
	lacks := fmt.Errorf("the file holds no %s", j.options.Part)
	s := &model.Wind{Design: &model.WindDesign{}}
	switch j.options.Part {
	case PartPlant:
		return j.wholePlant(w, plant)
	case PartClimate:
		if plant.Climate == nil {
			return lacks
		}
		j.Summary = "The wind resource"
		j.putClimate(w, *plant.Climate)
		return nil
	case PartTurbineType:
		return j.plantType(w, plant, lacks)
	case PartAreas:
		s.Problem.Areas = plant.Areas
	case PartExclusions:
		s.Problem.Exclusions = plant.Exclusions
	case PartTurbines:
		s.Design.Turbines = plant.Turbines
		if len(plant.Types) == 1 && len(w.Problem.TurbineTypes) == 1 && len(s.Design.Turbines) > 0 {
			j.options.Type = cmp.Or(j.options.Type, w.Problem.TurbineTypes[0].Name)
			j.Unused = append(j.Unused, fmt.Sprintf("the turbine type %q", plant.Types[0].Name))
		}
	}
	if len(s.Problem.Areas)+len(s.Problem.Exclusions)+len(s.Design.Turbines) == 0 {
		return lacks
	}
	defer j.sampleOf(j.options.Part)
	return j.putProjected(w, plant.CRS, s)
}

func (j *job) plantType(w *model.Wind, plant *windio.Plant, lacks error) error {
	j.ask(AskType, AskAdd)
	if len(plant.Types) > 1 {
		for _, kind := range plant.Types {
			j.Modes = append(j.Modes, kind.Name)
		}
		j.Unused = append(j.Unused, fmt.Sprintf("the rest of its %d turbine types", len(plant.Types)))
	}
	at := max(int(j.number(askMode)), 1) - 1
	if at >= len(plant.Types) {
		return lacks
	}
	return j.putType(w, plant.Types[at])
}

// putClimate keeps the study's shear unless the file has its own.
func (j *job) putClimate(w *model.Wind, climate model.Climate) {
	c := &w.Problem.Climate
	c.Weibull, c.Bins = climate.Weibull, climate.Bins
	j.dropMastRecord(c)
	if climate.RoughnessM != nil || climate.ShearExponent != nil {
		c.RoughnessM, c.ShearExponent = climate.RoughnessM, climate.ShearExponent
	}
	j.settleClimate(w, climate.HeightM)
}

func (j *job) wholePlant(w *model.Wind, plant *windio.Plant) error {
	p := &w.Problem
	if len(plant.Turbines) > 0 {
		if len(w.Roads()) > 0 {
			j.notef(roadsRemoved)
		}
		w.Design = nil
		j.replaceTypes(p, plant.Types)
	} else if len(plant.Types) > 0 {
		err := j.putType(w, plant.Types[0])
		if err != nil {
			return err
		}
	}
	if j.fresh {
		j.Study.Title = cmp.Or(plant.Title, j.Study.Title)
		p.SpacingRotors = plantSpacing
		j.notef("The file states no minimum spacing; it is set to %d rotor diameters.", plantSpacing)
		for name, lacking := range map[string]bool{"wind": plant.Climate == nil, "turbine": len(plant.Types) == 0, "wake model": plant.Wake == nil} {
			if lacking {
				j.notef("The file has no %s; the study has a placeholder, to be replaced.", name)
			}
		}
		slices.Sort(j.Notes)
	}
	if climate := plant.Climate; climate != nil {
		if j.fresh {
			p.Climate.ShearExponent, climate.HeightM = nil, cmp.Or(climate.HeightM, hubHeight(w))
		}
		j.putClimate(w, *climate)
	}
	if plant.Wake != nil {
		p.Wake = *plant.Wake
		j.paths = append(j.paths, "problem.wake")
	}
	j.options.Add, j.options.Type = false, ""
	s := &model.Wind{Design: &model.WindDesign{Turbines: plant.Turbines, Cables: plant.Cables}}
	s.Problem.Areas, s.Problem.Exclusions, s.Problem.Substations = plant.Areas, plant.Exclusions, plant.Substations
	err := j.putProjected(w, plant.CRS, s)
	if err != nil {
		return err
	}
	j.putCatalogue(p.Cabling, plant)
	j.Questions = slices.DeleteFunc(j.Questions, func(q *Question) bool { return q != AskCRS && q != AskEncoding && q != AskHeight })
	j.Summary = joinWith(j.Summary, len(plant.Types) > 0, model.Counted(len(plant.Types), "turbine type"))
	j.Summary = joinWith(j.Summary, plant.Climate != nil, "the wind")
	j.Summary = joinWith(j.Summary, plant.Wake != nil, "the wake model")
	j.Summary = model.Capitalised(j.Summary)
	j.sampleOf(PartTurbines)
	return nil
}

// replaceTypes puts a plant's turbine types in place of the study's, but keeps those that only neighbours have.
func (j *job) replaceTypes(p *model.WindProblem, types []model.TurbineType) {
	for i := range types {
		j.repairCurve(&types[i])
	}
	for _, old := range p.TurbineTypes {
		at := slices.IndexFunc(types, func(t model.TurbineType) bool { return t.Name == old.Name })
		if at >= 0 {
			j.keepAcoustics(&types[at], &old)
		} else if p.HasNeighbour(old.Name) {
			old.Count = 0
			types = append(types, old)
		}
	}
	p.TurbineTypes = types
	j.paths = append(j.paths, typesPath)
}

// putCatalogue takes the file's cables, or says which the study has instead.
func (j *job) putCatalogue(rules *model.Cabling, plant *windio.Plant) {
	switch {
	case rules == nil || len(plant.Substations) == 0:
		return
	case plant.Electrical != nil:
		rules.Electrical = plant.Electrical
		j.paths = append(j.paths, "problem.cabling")
	case rules.Electrical != nil:
		j.warnf("The file has no table of cables; they are sized from the study's catalogue, as %g kV %s cables.", rules.Electrical.VoltageKV, rules.Electrical.Laying)
	}
	if j.fresh && rules.Electrical != nil {
		rules.MaxPerFeeder = 0 // The file states no limit but that of the largest cable.
	}
}

func joinWith(list string, present bool, item string) string {
	if !present {
		return list
	} else if list == "" {
		return item
	}
	return list + ", " + item
}
