package oneline

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"gridwright/model"
	"gridwright/ui/desktop/look"
	"gridwright/ui/desktop/reportview"
	"gridwright/ui/desktop/workspace"
	"gridwright/ui/netdraw"
	"gridwright/ui/report"
)

// inputTabs returns the editors of some tables, with their selections linked to the diagram's.
func (b *board) inputTabs(keys ...string) fyne.CanvasObject {
	tabs := container.NewAppTabs()
	bound := func(key string) model.Table {
		table, _ := model.TableOf(b.host.State().Study.Case, key)
		return table
	}
	editors := make([]*workspace.Table, len(keys))
	for i, key := range keys {
		editors[i] = workspace.NewTable(b.host, key)
		editors[i].Grid.OnSelect = func(row int) {
			if table := bound(key); row < table.Len() {
				b.showPath(table.Cell(row, 0).Path)
			}
		}
		tabs.Append(container.NewTabItem(bound(key).Title, editors[i]))
	}
	rowIn := func(tab int) int {
		cursor, _ := editors[tab].Grid.Cursor()
		return b.rowOfSelected(bound(keys[tab]), cursor.Row)
	}
	// A table can scroll only once it is in sight and has its size.
	scroll := func() {
		if tab := tabs.SelectedIndex(); rowIn(tab) >= 0 {
			editors[tab].SelectRow(rowIn(tab))
		}
	}
	tabs.OnSelected = func(*container.TabItem) { scroll() }
	b.onChoice = append(b.onChoice, func() {
		for n := range keys {
			tab := (tabs.SelectedIndex() + n) % len(keys)
			if rowIn(tab) < 0 {
				continue
			}
			// The table that is being worked in made the choice, and may hold a range.
			if tabs.SelectIndex(tab); b.host.Window().Canvas().Focused() != editors[tab].Grid {
				scroll()
			}
			return
		}
	})
	return tabs
}

// showPath selects what the diagram has for a place in the study, if anything.
func (b *board) showPath(path string) {
	if b.current() {
		if item, ok := b.scene.ItemAt(path); ok {
			b.show(item)
		}
	}
}

// rowOfSelected returns a row of a table that is about the selected item, by preference the given
// one, or -1.
func (b *board) rowOfSelected(table model.Table, preferred int) int {
	if b.selected == (netdraw.Item{}) {
		return -1
	}
	if table.Path == b.selected.Table {
		return b.selected.Row
	}
	if !b.current() || (model.Finding{Path: table.Path}).Under(model.NetworkPath) {
		return -1
	}
	for n := range table.Len() {
		row := (max(preferred, 0) + n) % table.Len()
		if item, _ := b.scene.ItemAt(table.Cell(row, 0).Path); item == b.selected {
			return row
		}
	}
	return -1
}

// results shows a page of the report with a tab for each chart and table, since there is no room
// under the diagram for two.
type results struct {
	*board
	holder *fyne.Container
	titles []string
	charts []*reportview.Chart
	tables []*reportview.Table
}

// resultTabs returns the page of the report with this title.
func (b *board) resultTabs(title string) fyne.CanvasObject {
	r := &results{board: b, holder: container.NewStack()}
	var shown *report.Report
	b.host.Watch(func(state workspace.State) {
		if state.Report == nil {
			r.titles, r.tables, r.holder.Objects = nil, nil, []fyne.CanvasObject{look.Empty(state.Advice())}
			r.holder.Refresh()
		} else if state.Report != shown {
			page, _ := state.Report.Page(title)
			r.set(page)
		}
		shown = state.Report
	})
	b.onChoice = append(b.onChoice, r.scroll)
	return r.holder
}

func (r *results) scroll() {
	for _, table := range r.tables {
		if r.host.Window().Canvas().Focused() != table.Grid {
			table.SelectPath(r.selected.Path())
		}
	}
}

// set keeps the open tab and the places in the tables while the page has the same parts.
func (r *results) set(page report.Page) {
	titles := []string{page.Title}
	for _, chart := range page.Charts {
		titles = append(titles, chart.Title)
	}
	for _, table := range page.Tables {
		titles = append(titles, table.Title)
	}
	if !slices.Equal(titles, r.titles) {
		r.titles = titles
		r.build(page)
	}
	for i, chart := range page.Charts {
		chart.Title = "" // The tab says it.
		r.charts[i].Set(chart)
	}
	for i, table := range page.Tables {
		r.tables[i].Set(table)
	}
}

func (r *results) build(page report.Page) {
	const leastHeight = 100
	tabs := container.NewAppTabs()
	r.charts, r.tables = nil, nil
	for _, chart := range page.Charts {
		view := reportview.NewChart(leastHeight)
		r.charts = append(r.charts, view)
		tabs.Append(container.NewTabItem(chart.Title, view))
	}
	for _, table := range page.Tables {
		view := reportview.NewTable()
		view.OnRow = func(row report.Row) { r.showPath(row.Path) }
		r.tables = append(r.tables, view)
		tabs.Append(container.NewTabItem(table.Title, view))
	}
	tabs.OnSelected = func(*container.TabItem) { r.scroll() }
	r.holder.Objects = []fyne.CanvasObject{tabs}
	r.holder.Refresh()
}
