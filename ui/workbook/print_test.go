package workbook

import (
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"gridwright/model"
	"gridwright/ui/report"
)

func TestTheSummaryBreaksOnlyBeforeAHeading(t *testing.T) {
	r := withPage(report.Page{Title: "Turbines", Tables: []report.Table{turbines(4)}})
	r.Remarks = slices.Repeat([]string{"A remark."}, 25)
	r.Figures = slices.Repeat([]model.Figure{{Label: "Energy", Value: 1}}, 30)
	w := write(t, r, nil)
	names := w.GetDefinedName()
	areas := names[slices.IndexFunc(names, func(n excelize.DefinedName) bool { return n.Scope == "Summary" })].RefersTo
	var tops []string
	for _, row := range regexp.MustCompile(`!\$A\$(\d+)`).FindAllStringSubmatch(areas, -1) {
		tops = append(tops, w.raw("Summary", "A"+row[1]))
	}
	if !slices.Equal(tops, []string{"Farm", "All figures"}) {
		t.Errorf("the pages of %s start with %q", areas, tops)
	}
}

func TestAChartEndsInsideItsColumn(t *testing.T) {
	const emuToPixel, chartColumn = 9525, "E"
	bars := report.Chart{Categories: []string{"a"}, Series: []report.Series{{Style: report.Bars, Y: []float64{1}}}}
	w := write(t, withPage(report.Page{Title: "Turbines", Tables: []report.Table{turbines(4)}, Charts: []report.Chart{bars}}), nil)
	end := regexp.MustCompile(`<xdr:to><xdr:col>4</xdr:col><xdr:colOff>(\d+)<`).FindSubmatch(w.part("xl/drawings/drawing1.xml"))
	if end == nil {
		t.Fatal("the chart ends in another column")
	}
	if pixels, room := must(strconv.Atoi(string(end[1])))/emuToPixel, 7*must(w.GetColWidth("Turbines", chartColumn)); float64(pixels) >= room {
		t.Errorf("the chart reaches %d pixels into a column of %g", pixels, room)
	}
}
