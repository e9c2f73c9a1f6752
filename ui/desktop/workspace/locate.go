package workspace

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"gridwright/model"
	"gridwright/ui/desktop/look"
)

// Locator is a widget that shows some places of the study.
type Locator interface {
	// Locate returns a function that brings the place into view, or nil if it is not here.
	Locate(path string) (reveal func())
}

// Locate looks for a place in an object and all that it contains.
func Locate(object fyne.CanvasObject, path string) (reveal func()) {
	switch o := object.(type) {
	case Locator:
		return o.Locate(path)
	case *fyne.Container:
		return locateAmong(path, o.Objects...)
	case *container.Split:
		return locateAmong(path, o.Leading, o.Trailing)
	case *container.Scroll:
		return Locate(o.Content, path)
	case *look.Box:
		return Locate(o.Content, path)
	case *look.Fold:
		return after(func() { o.SetOpen(true) }, Locate(o.Content, path))
	case *container.AppTabs:
		for _, tab := range o.Items {
			if reveal := Locate(tab.Content, path); reveal != nil {
				return after(func() { o.Select(tab) }, reveal)
			}
		}
	}
	return nil
}

func locateAmong(path string, objects ...fyne.CanvasObject) func() {
	for _, object := range objects {
		if reveal := Locate(object, path); reveal != nil {
			return reveal
		}
	}
	return nil
}

func after(first, reveal func()) func() {
	if reveal == nil {
		return nil
	}
	return func() {
		first()
		reveal()
	}
}

func within(path, place string) bool { return model.Finding{Path: path}.Under(place) }

// marks finds the finding about an input.
type marks struct {
	at, inside map[string]string
}

func newMarks(findings []model.Finding) marks {
	m := marks{at: map[string]string{}, inside: map[string]string{}}
	for i := len(findings) - 1; i >= 0; i-- { // so that the first finding about a place stays
		finding := findings[i]
		m.at[finding.Path] = finding.Text
		// One cell may hold a whole list, and is then wrong if any of its items is.
		for path := finding.Path; path != ""; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
			m.inside[path] = finding.Text
		}
	}
	return m
}
