package solver

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"gridwright/model"
	"gridwright/solver/grid/connection"
	"gridwright/solver/numeric/chronology"
	"gridwright/solver/wind/wake"
)

// ConnectFarm returns a grid connection study of a wind study's farm, with its rating and a year of its output:
// from a mast record or, if that is nil, from the climate.
// The network, which may be nil for a small one to edit, comes from any network study; a connection study
// also keeps its point of connection, its conditions and its hourly load. The study's notes say what was assumed.
func ConnectFarm(ctx context.Context, wind, grid *model.Study, record *model.WindRecord) (*model.Study, error) {
	w, ok := wind.Case.(*model.Wind)
	if !ok {
		return nil, model.InputErrorf("", "Only a wind study has a farm to connect, and this is a %s study.", wind.Case.Kind())
	}
	if err := wind.Validate(); err != nil {
		return nil, err
	}
	if w.Design == nil || len(w.Design.Turbines) == 0 {
		return nil, model.InputErrorf("", "The wind study has no turbines yet; run it or place some first.")
	}
	c, notes, err := connectionOf(grid)
	if err != nil {
		return nil, err
	}
	ratingKW, output, source := farmOutput(ctx, w, record)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	p := &c.Problem
	p.Farm.MW = model.Significant(ratingKW/1000, 9)
	loads, mean := p.Hours, 0.0
	if len(loads) < len(output) {
		loads = nil
		notes = append(notes, "The hourly load is a generic one, with its peak on winter evenings. Import your own under Year.")
	}
	p.Hours = make([]model.ProfileHour, len(output))
	for hour, share := range output {
		p.Hours[hour] = model.ProfileHour{Load: connection.GenericLoad(hour), Wind: scalar.Round(min(max(share, 0), 1), 5)}
		if loads != nil {
			p.Hours[hour].Load = loads[hour].Load
		}
		mean += share / float64(len(output))
	}
	study := model.NewStudy(strings.TrimSuffix("Grid connection of "+wind.Title, " of "), c)
	study.Currency, study.FrequencyHz = wind.Currency, wind.FrequencyHz
	origin := fmt.Sprintf("The farm of %s MW has a capacity factor of %.1f %% after wakes. %s", model.FormatNumber(p.Farm.MW), 100*mean, source)
	study.Notes = strings.Join(append([]string{origin}, notes...), "\n")
	return study, study.Validate()
}

func connectionOf(grid *model.Study) (*model.Connection, []string, error) {
	if grid == nil {
		info, _ := model.KindConnection.Info()
		return info.New().(*model.Connection), []string{"The network is a small 132 kV example. Import or draw your own under Network."}, nil
	}
	switch source := grid.Case.(type) {
	case *model.Connection:
		return model.Clone(source), nil, nil
	case model.NetworkCase:
		started, _, err := model.StartFrom(source.Network(), model.KindConnection)
		if err != nil {
			return nil, nil, err
		}
		c := started.(*model.Connection)
		return c, []string{fmt.Sprintf("The farm stands at bus %d; choose its point of connection under Farm.", c.Problem.Farm.Bus)}, nil
	}
	return nil, nil, model.InputErrorf("", "A %s study has no network to connect the farm to.", grid.Case.Kind())
}

// farmOutput returns the farm's rating, a year of its hourly output as shares of that, and a sentence on their source.
func farmOutput(ctx context.Context, w *model.Wind, record *model.WindRecord) (ratingKW float64, hourly []float64, source string) {
	for _, row := range w.Problem.TypeRows(w.Design.Turbines) {
		ratingKW += w.Problem.TurbineTypes[row].RatedKW()
	}
	farm, places := wake.FarmOf(&w.Problem, w.Design.Turbines)
	var shares []chronology.Level
	for probability, powerKW := range farm.Flows(places) {
		shares = append(shares, chronology.Level{Value: floats.Sum(powerKW) / ratingKW, Probability: probability})
	}
	hourly = chronology.Arrange(shares, chronology.Synthetic(model.HoursInYear, rand.New(rand.NewPCG(1, 1))))
	if record == nil {
		return ratingKW, hourly, "Its hours follow the wind climate's distribution, in a synthetic order that is independent of the load."
	}
	climate := &w.Problem.Climate
	toClimate := climate.SpeedUp(climate.HeightM) / climate.SpeedUp(record.HeightM)
	measured := connection.FillFromRecord(hourly, record.Samples, func(s model.WindSample) float64 {
		if math.IsNaN(s.DirectionDeg) || ctx.Err() != nil {
			return 0
		}
		return floats.Sum(farm.PowerKW(places, s.DirectionDeg, s.SpeedMS*toClimate)) / ratingKW
	})
	source = fmt.Sprintf("%s of its year come from the mast record at %g m.", model.Counted(measured, "hour"), record.HeightM)
	if measured < len(hourly) {
		source += " The others follow the wind climate."
	}
	return ratingKW, hourly, source
}

// CurtailmentPct returns the share of the farm's energy that a connection study curtails.
func CurtailmentPct(ctx context.Context, study *model.Study) (float64, error) {
	c, ok := study.Case.(*model.Connection)
	if !ok || len(c.Problem.Hours) == 0 {
		return 0, model.InputErrorf(model.HoursPath, "The curtailment comes from a connection study with hourly profiles, and this study has none.")
	}
	if err := study.Validate(); err != nil {
		return 0, err
	}
	year, err := connection.SolveYear(ctx, &c.Problem)
	if err != nil {
		return 0, err
	}
	return model.Significant(year.CurtailedPct(), 4), nil
}
