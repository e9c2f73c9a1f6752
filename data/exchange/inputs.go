package exchange

import (
	"errors"
	"fmt"
	"slices"

	"gridwright/data/table"
	"gridwright/model"
)

// A report's workbook has a sheet of settings, each with its path, and a sheet for each table that has rows,
// headed by the table's title and path.

var settingFields = []table.Field{
	{Key: "setting", Required: true}, {Key: "value", Required: true}, {Key: "unit"}, {Key: "path", Required: true},
}

const (
	settingValue = 1
	settingPath  = 3
)

// heads reports whether each text stands in a cell of the sheet's first rows.
func heads(sheet table.Sheet, texts ...string) bool {
	const titleRows = 6
	for row, err := range sheet.Rows {
		if err != nil || row.Number > titleRows {
			break
		}
		texts = slices.DeleteFunc(texts, func(text string) bool { return slices.Contains(row.Cells, text) })
	}
	return len(texts) == 0
}

func sheetHeaded(sheets []table.Sheet, texts ...string) (table.Sheet, bool) {
	for _, sheet := range sheets {
		if heads(sheet, slices.Clone(texts)...) {
			return sheet, true
		}
	}
	return table.Sheet{}, false
}

func settingsSheet(sheets []table.Sheet) (table.Sheet, bool) {
	return sheetHeaded(sheets, "Setting", "Value", "Path")
}

func inputSheet(sheets []table.Sheet, t model.Table) (table.Sheet, bool) {
	return sheetHeaded(sheets, t.Title, t.Path)
}

// readSettings returns the settings' cells by their paths.
func readSettings(sheets []table.Sheet) (map[string]string, error) {
	sheet, ok := settingsSheet(sheets)
	if !ok {
		return nil, errors.New("this is not a Gridwright report: it has no sheet of inputs with the columns Setting, Value and Path")
	}
	t, err := table.Find([]table.Sheet{sheet}, settingFields, table.Options{})
	if err != nil {
		return nil, err
	}
	settings := map[string]string{}
	for record := range t.Records() {
		if path := record.Text(settingPath); path != "" {
			settings[path] = record.Text(settingValue)
		}
	}
	return settings, nil
}

// kindOfReport returns the kind of study whose settings and tables the workbook has the most of.
func kindOfReport(sheets []table.Sheet) model.Kind {
	settings, _ := readSettings(sheets) // Without them no kind scores.
	var best model.Kind
	most := 0
	for _, kind := range model.Kinds() {
		c, score := kind.New(), 0
		for _, form := range c.Forms() {
			for _, input := range form.Inputs {
				if _, ok := settings[input.Path]; ok {
					score++
				}
			}
		}
		for _, t := range c.Tables() {
			if _, ok := inputSheet(sheets, t); ok {
				score++
			}
		}
		if score > most {
			best, most = kind.Kind, score
		}
	}
	return best
}

// inputs reads every setting and table of a report back into the study.
func (j *job) inputs() error {
	sheets, err := j.source.sheets.in(j.options.Encoding)
	if err != nil {
		return err
	}
	settings, err := readSettings(sheets)
	if err != nil {
		return err
	}
	info, known := kindOfReport(sheets).Info()
	switch {
	case !known:
		return errors.New("the workbook's inputs belong to no kind of study")
	case j.fresh:
		j.Study = model.NewStudy(j.source.stem(), info.New())
	case info.Kind != j.Study.Case.Kind():
		return fmt.Errorf("the workbook is of a %s study, and cannot go into a %s study", info.Kind, j.Study.Case.Kind())
	}
	// Settings decide which tables there are and their units, and some settings come only with a table.
	if _, err := j.applySettings(settings); err != nil {
		return err
	}
	j.matchParts(sheets, settings)
	tables, err := j.inputTables(sheets)
	if err != nil {
		return err
	}
	applied, err := j.applySettings(settings)
	if err != nil {
		return err
	}
	j.Preview = Preview{Study: j.Study, Format: "Gridwright report", Notes: j.Notes, Unused: j.Unused, Sample: tables}
	j.Summary = fmt.Sprintf("%s and %s", model.Counted(len(applied), "setting"), model.Counted(len(tables)-1, "table"))
	j.paths = []string{"problem", "design", "search"}
	return nil
}

// matchParts makes or drops the parts of a study that no setting switches.
func (j *job) matchParts(sheets []table.Sheet, settings map[string]string) {
	switch c := j.Study.Case.(type) {
	case *model.Wind:
		if _, cabled := settings["problem.cabling.method"]; j.fresh && !cabled {
			c.Problem.Cabling = nil
		}
	case *model.Function:
		pointed := &model.Function{Design: &model.FunctionDesign{X: make([]float64, min(max(c.Problem.Dimensions, 0), mostRows))}}
		if _, present := inputSheet(sheets, pointed.Tables()[0]); present {
			c.Design = pointed.Design
		}
	}
}

// applySettings sets each input that the workbook has, again and again while doing so brings up further inputs.
func (j *job) applySettings(settings map[string]string) (map[string]bool, error) {
	applied := map[string]bool{}
	for {
		var inputs []model.Input
		for _, form := range append(j.Study.Case.Forms(), j.Study.AboutForm(), j.Study.SearchForm(), j.Study.AdvancedForm()) {
			inputs = append(inputs, form.Inputs...)
		}
		next := slices.IndexFunc(inputs, func(in model.Input) bool { _, ok := settings[in.Path]; return ok && !applied[in.Path] })
		if next < 0 {
			return applied, nil
		}
		input := inputs[next]
		applied[input.Path] = true
		value, err := settingValueOf(input.Field, settings[input.Path])
		if err == nil && input.Set != nil && value != input.Get() {
			err = input.Set(value)
		}
		if err != nil {
			return nil, fmt.Errorf("the setting %q: %w", input.Label, err)
		}
	}
}

func settingValueOf(field model.Field, cell string) (model.Value, error) {
	if number, unit, err := table.Quantity(cell, table.Point); err == nil && unit != "" && fieldOf(field).Number {
		factor, err := table.Factor(unit, field.Unit)
		return model.Number(table.Tidy(number * factor)), err
	}
	return field.Parse(cell)
}

// inputTables fills the study's tables in their order, and returns a list of them for the preview.
func (j *job) inputTables(sheets []table.Sheet) ([][]string, error) {
	list := [][]string{{"Table", "Rows"}}
	j.options = Options{Part: PartInputs, Options: table.Options{Decimal: j.options.Decimal}}
	var unused []string
	fill := func(t model.Table) error {
		_, present := inputSheet(sheets, t)
		count, err := 0, table.ErrNoRows
		if present {
			count, err = j.fillTable(t.Key)
			unused = append(unused, j.Unused...)
		}
		switch {
		case errors.Is(err, table.ErrNoRows) && (present || j.fresh):
			return j.clear(t.Key)
		case present && err != nil:
			return fmt.Errorf("%s: %w", t.Title, err)
		case present && !slices.ContainsFunc(list, func(line []string) bool { return line[0] == t.Title }):
			list = append(list, []string{t.Title, model.FormatRounded(float64(count), 0)})
		}
		return nil
	}
	for i := 0; i < len(j.Study.Case.Tables()); i++ {
		if err := fill(j.Study.Case.Tables()[i]); err != nil {
			return nil, err
		}
	}
	// The types' counts have followed the turbines as they came and went.
	if types, ok := model.TableOf(j.Study.Case, "turbine-types"); ok {
		if err := fill(types); err != nil {
			return nil, err
		}
	}
	j.Unused = unused
	return list, nil
}

func (j *job) clear(key string) error {
	target, commit := j.target(key)
	for at := target.Len() - 1; at >= 0 && target.Delete != nil; at-- {
		target.Delete(at)
	}
	return commit()
}
