package mapedit

import (
	"gridwright/model"
	"gridwright/model/geo"
)

// addRulerPoint takes a point of the ruler, or one of two that were asked for.
func (e *Editor) addRulerPoint(at geo.Point) {
	if e.measured {
		e.dropWork()
	}
	station, _ := e.aim(at)
	e.clicks = append(e.clicks, station)
	if e.tool == PickTwo && len(e.clicks) == 2 {
		a, b := e.clicks[0], e.clicks[1]
		e.SetTool(Select)
		e.OnPicked(a, b)
	}
}

// place puts an item that is a point on the map.
func (e *Editor) place(at geo.Point) {
	kind := e.tool.Makes
	at, _ = e.aim(at)
	placed := e.edit("place "+kind.Noun, func(w *model.Wind) error {
		if kind == Candidate {
			placement := &w.Problem.Placement
			if len(placement.Points) == 0 {
				placement.Points = model.Places(w.Turbines()) // or each of them would at once break the new rule
			}
			placement.Mode, placement.Count = model.PlaceCandidates, 0
			placement.Points = append(placement.Points, at)
			return nil
		}
		if kind != Turbine && kind != Substation {
			return e.add(w, geo.Shape{Line: []geo.Point{at}})
		}
		if there := e.symbolAt(at, Turbine, Substation); there.Kind != None && there.Place(w).Distance(at) < e.metres(2) {
			return refuse(there.Title(w) + " stands there already.")
		}
		if kind == Substation {
			w.AddSubstation(at)
			return nil
		}
		return e.addTurbine(w, at)
	})
	if placed && kind == Substation {
		e.SetTool(Select)
		e.Choose(Item{Kind: kind, Row: kind.Count(e.study) - 1})
	}
}

func (e *Editor) addTurbine(w *model.Wind, at geo.Point) error {
	types := w.Problem.TurbineTypes
	if len(types) == 0 {
		return refuse("There is no turbine type yet. Add one under Turbines.")
	}
	row := max(0, w.Problem.TypeRow(e.TurbineType))
	w.AddTurbine(types[row].Name, at)
	return nil
}

// connectPress picks the turbine whose cable is to be led, or else where it is to end.
func (e *Editor) connectPress(at geo.Point) bool {
	if e.from != nil {
		return e.symbolAt(at, Turbine, Substation).Kind != None && e.connectTo(at)
	}
	if it := e.symbolAt(at, Turbine); it.Kind != None {
		e.from = &it
	}
	return e.from != nil
}

func (e *Editor) connectTo(at geo.Point) bool {
	from, to := *e.from, e.symbolAt(at, Turbine, Substation)
	e.from = nil
	if to.Kind == None || to == from {
		return true
	}
	e.edit("reconnect turbine", func(w *model.Wind) error {
		if to.Kind == Substation {
			return e.Reconnect(w, w.Design.Turbines[from.Row].Name, w.Problem.Substations[to.Row].Name)
		}
		return e.Reconnect(w, w.Design.Turbines[from.Row].Name, w.Design.Turbines[to.Row].Name)
	})
	return true
}
