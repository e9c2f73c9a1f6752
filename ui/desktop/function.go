package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/functionspace"
	"gridwright/ui/desktop/workspace"
)

func init() { workspace.Register(model.KindFunction, functionspace.New) }
