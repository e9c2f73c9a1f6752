package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/windfarm"
	"gridwright/ui/desktop/workspace"
)

func init() { workspace.Register(model.KindWind, windfarm.New) }
