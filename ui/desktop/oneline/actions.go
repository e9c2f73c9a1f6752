package oneline

import (
	"slices"

	"fyne.io/fyne/v2"

	"gridwright/model"
)

// actions lists what can be done to the selected item, for the inspector and the right button.
func (b *board) actions() []*fyne.MenuItem {
	item := b.selected
	if !b.current() || !b.scene.Has(item) {
		return nil
	}
	var actions []*fyne.MenuItem
	switch c := b.laidOut.Case.(type) {
	case *model.Compensation:
		if item.IsBus() && b.hasDevice(item.Row) {
			actions = append(actions, fyne.NewMenuItem("Remove the DSTATCOM", func() { b.removeDevice(item.Row) }))
		} else if item.IsBus() && c.Network().Buses[item.Row].Type != model.SlackBus {
			actions = append(actions, fyne.NewMenuItem("Place a DSTATCOM", func() { b.placeDevice(item.Row) }))
		}
	case *model.Reactive:
		if item.IsBus() {
			actions = append(actions, b.shuntAction(c, c.Network().Buses[item.Row]))
		} else if item.Table == model.BranchesPath {
			actions = append(actions, b.tapAction(c, item.Row))
		}
	}
	switch item.Table {
	case model.BranchesPath:
		actions = append(actions, b.serviceAction(func(n *model.Network) *bool { return &n.Branches[item.Row].InService }))
	case model.GeneratorsPath:
		actions = append(actions, b.serviceAction(func(n *model.Network) *bool { return &n.Generators[item.Row].InService }))
	}
	noun := map[string]string{model.BusesPath: "bus", model.GeneratorsPath: "generator", model.BranchesPath: "branch"}[item.Table]
	return append(actions, fyne.NewMenuItem("Delete the "+noun, func() { b.remove(item) }))
}

func (b *board) editAction(label string, change func(model.NetworkCase)) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() { b.edit(model.InSentence(label), change) })
}

// serviceAction pins the buses too, since a switched branch could rearrange them.
func (b *board) serviceAction(inService func(*model.Network) *bool) *fyne.MenuItem {
	label, was := "Put in service", *inService(b.network())
	if was {
		label = "Take out of service"
	}
	return b.editAction(label, func(c model.NetworkCase) {
		b.layout.Pin(c.Network())
		*inService(c.Network()) = !was
	})
}

// controlAction removes the control in a row of a table or, if the row is -1, adds one for fill
// to complete. A new control starts at the network's present setting, so that no figure changes.
func (b *board) controlAction(name, table string, row int, fill func(r *model.Reactive, row int)) *fyne.MenuItem {
	if row >= 0 {
		return b.editAction("Remove the "+name, func(c model.NetworkCase) {
			controls, _ := model.TableOf(c, table)
			controls.Delete(row)
		})
	}
	return b.editAction("Add a "+name, func(c model.NetworkCase) {
		controls, _ := model.TableOf(c, table)
		controls.Insert(controls.Len())
		fill(c.(*model.Reactive), controls.Len()-1)
	})
}

func (b *board) tapAction(c *model.Reactive, branch int) *fyne.MenuItem {
	row := slices.IndexFunc(c.Problem.Taps, func(t model.TapControl) bool { return t.Branch == branch+1 })
	return b.controlAction("tap changer", "taps", row, func(r *model.Reactive, row int) {
		tap, ratio := &r.Problem.Taps[row], r.Network().Branches[branch].Ratio
		tap.Branch, tap.Min, tap.Max = branch+1, min(tap.Min, ratio), max(tap.Max, ratio)
		if r.Design != nil && row < len(r.Design.TapRatios) {
			r.Design.TapRatios[row] = ratio
		}
	})
}

func (b *board) shuntAction(c *model.Reactive, bus model.Bus) *fyne.MenuItem {
	row := slices.IndexFunc(c.Problem.Shunts, func(s model.ShuntControl) bool { return s.Bus == bus.ID })
	return b.controlAction("switched shunt", "shunts", row, func(r *model.Reactive, row int) {
		shunt := &r.Problem.Shunts[row]
		shunt.Bus = bus.ID
		if bus.BsMVAr != 0 {
			shunt.MinMVAr, shunt.MaxMVAr = min(0, bus.BsMVAr), max(0, bus.BsMVAr)
		}
		if r.Design != nil && row < len(r.Design.ShuntMVAr) {
			r.Design.ShuntMVAr[row] = bus.BsMVAr
		}
	})
}
