package desktop

import (
	"gridwright/model"
	"gridwright/ui/desktop/oneline"
	"gridwright/ui/desktop/workspace"
)

func init() {
	for _, kind := range []model.Kind{model.KindPowerFlow, model.KindReactive, model.KindCompensation} {
		workspace.Register(kind, oneline.New)
	}
}
