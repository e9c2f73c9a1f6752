package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/functionspace"
	"gridwright/ui/desktop/oneline"
	"gridwright/ui/desktop/planning"
	"gridwright/ui/desktop/windfarm"
	"gridwright/ui/desktop/workspace"
)

func init() {
	workspace.Register(model.KindWind, windfarm.New)
	workspace.Register(model.KindDispatch, planning.NewDispatch)
	workspace.Register(model.KindPowerFlow, oneline.New)
	workspace.Register(model.KindReactive, oneline.New)
	workspace.Register(model.KindCompensation, oneline.New)
	workspace.Register(model.KindExpansion, planning.NewExpansion)
	workspace.Register(model.KindFunction, functionspace.New)
}
