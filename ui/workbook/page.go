package workbook

import (
	"cmp"
	"slices"
	"strings"

	"gridwright/model"
	"gridwright/ui/chart"
	"gridwright/ui/report"
)

// The room that a chart takes: its width, and its rows with the one that parts it from the next.
const (
	chartWidth = 92.0
	chartRows  = 19
)

// placed is a grid and the sheet that it is on.
type placed struct {
	*grid
	sheet string
}

// addPage gives each table of a page a sheet, so that every header can be frozen. The charts
// stand beside the first table, or under it, or if it is both wide and long on a sheet before it.
func (b *book) addPage(page report.Page) {
	const besideUpTo = 112.0
	var charts []report.Chart
	for _, c := range page.Charts {
		if c = chart.Clean(c); !chart.Empty(c) {
			charts = append(charts, c)
		}
	}
	var grids []*grid
	for _, table := range page.Tables {
		if len(table.Columns) > 0 {
			grids = append(grids, resultGrid(table, page.Title))
		}
	}
	beside := len(grids) > 0 && sum(grids[0].widths()) <= besideUpTo
	apart := len(grids) == 0 || len(charts) > 0 && !beside && grids[0].rows > shortGrid
	chartSheet := ""
	if apart && (len(charts) > 0 || page.Intro != "") {
		name := page.Title
		if len(grids) > 0 {
			name += " charts"
		}
		chartSheet = b.addSheet(name, holdings(nil, charts, page.Title))
	}
	tables := make([]placed, len(grids))
	for i, g := range grids {
		name, shown := g.title, []report.Chart(nil)
		if i == 0 {
			name, g.note = page.Title, strings.TrimSpace(page.Intro+" "+g.note)
			if !apart {
				shown = charts
			}
		}
		tables[i] = placed{g, b.addSheet(name, holdings(g, shown, ""))}
	}
	if chartSheet != "" {
		b.fillChartSheet(chartSheet, page, charts, tables)
		charts = nil
	}
	for _, table := range tables {
		b.fillResults(table, charts, beside, tables)
		charts = nil
	}
}

// holdings says what is on a sheet, for the contents.
func holdings(g *grid, charts []report.Chart, otherwise string) string {
	var titles []string
	if g != nil {
		titles = append(titles, g.title)
	}
	for _, c := range charts {
		if c.Title != "" && !slices.Contains(titles, c.Title) {
			titles = append(titles, c.Title)
		}
	}
	return cmp.Or(strings.Join(titles, " · "), otherwise)
}

func resultGrid(table report.Table, pageTitle string) *grid {
	g := &grid{title: cmp.Or(table.Title, pageTitle), tab: colours.Accent, rows: len(table.Rows)}
	for _, c := range table.Columns {
		g.columns = append(g.columns, column{Column: c})
	}
	g.value = func(row, column int) model.Value {
		if cells := table.Rows[row].Cells; column < len(cells) {
			return cells[column]
		}
		return model.Value{}
	}
	g.role = func(row int) role {
		if table.Rows[row].Flagged {
			return flaggedRole
		}
		return bodyRole
	}
	if g.rows > 0 {
		g.totals = table.Totals()
	}
	if slices.ContainsFunc(table.Rows, func(r report.Row) bool { return r.Flagged }) {
		g.note = "Rows in red break a limit."
	}
	g.measure()
	return g
}

func (b *book) fillResults(table placed, charts []report.Chart, beside bool, sources []placed) {
	const gap, onePageRows, onePageWidth = 2.0, 62, 210.0
	cells, p := table.whole(), table.printing(table.sheet)
	first := area{left: 1, top: cells.bottom + 2}
	var further []float64
	if len(charts) > 0 && beside {
		further = []float64{gap, chartWidth}
		first = area{left: cells.right + 2, top: table.headerRow() + 1}
	}
	s := table.write(b, table.sheet, further...)
	if s == nil {
		return
	}
	if len(charts) > 0 {
		pages := s.addCharts(charts, first, sources)
		last := pages[len(pages)-1]
		all, width := area{1, 1, max(cells.right, last.right), max(cells.bottom, last.bottom)}, sum(s.widths)
		if all.bottom <= onePageRows && width <= onePageWidth {
			p = printing{landscape: width*digitWidth > float64(all.bottom)*rowHeight, wide: 1, tall: 1, areas: []area{all}}
		} else {
			p.areas = append(p.areas, pages...)
		}
	}
	s.finish(p)
}

func (b *book) fillChartSheet(name string, page report.Page, charts []report.Chart, sources []placed) {
	s := b.open(name, setup{tab: colours.Accent, widths: []float64{chartWidth + 20}})
	if s == nil {
		return
	}
	s.add(28, s.cell(model.Text(page.Title), style{role: titleRole}))
	s.paragraph(page.Intro, noteRole, 1)
	pages := s.addCharts(charts, area{left: 1, top: s.row + 1}, sources)
	if len(pages) > 0 {
		pages[0].top = 1
	}
	s.finish(printing{wide: 1, areas: pages})
}

// addCharts stacks charts downwards from a corner, over whole columns. It returns the cells under
// each pair of them, which fill a page.
func (s *sheet) addCharts(charts []report.Chart, corner area, sources []placed) []area {
	corner.right = corner.left
	for corner.right < len(s.widths) && sum(s.widths[corner.left-1:corner.right]) < chartWidth {
		corner.right++
	}
	var pages []area
	for i, c := range charts {
		cells := corner
		cells.top += i * chartRows
		cells.bottom = cells.top + chartRows - 1
		s.addChart(c, cells, sources)
		if i%2 == 0 {
			pages = append(pages, cells)
		}
		pages[len(pages)-1].bottom = cells.bottom
	}
	return pages
}
