package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/planning"
	"gridwright/ui/desktop/workspace"
)

func init() { workspace.Register(model.KindExpansion, planning.NewExpansion) }
