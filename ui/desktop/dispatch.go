package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/planning"
	"gridwright/ui/desktop/workspace"
)

func init() { workspace.Register(model.KindDispatch, planning.NewDispatch) }
