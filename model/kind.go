package model

// Kind names a kind of study, as its file does.
type Kind string

// The kinds of study.
const (
	KindWind         Kind = "wind"
	KindDispatch     Kind = "dispatch"
	KindPowerFlow    Kind = "powerflow"
	KindReactive     Kind = "reactive"
	KindCompensation Kind = "compensation"
	KindExpansion    Kind = "expansion"
	KindFunction     Kind = "function"
)

var kindOrder = []Kind{KindWind, KindDispatch, KindPowerFlow, KindReactive, KindCompensation, KindExpansion, KindFunction}

// KindInfo introduces a kind of study.
type KindInfo struct {
	Kind    Kind
	Title   string // "Wind farm"
	Summary string // One sentence on what it answers.
	// New returns a small case that runs as it stands.
	New func() Case
}

var kinds = map[Kind]KindInfo{}

// register is called by the file of each kind.
func register(info KindInfo) {
	kinds[info.Kind] = info
}

// Kinds lists the kinds of study in the order in which they are offered.
func Kinds() []KindInfo {
	var list []KindInfo
	for _, kind := range kindOrder {
		if info, ok := kinds[kind]; ok {
			list = append(list, info)
		}
	}
	return list
}

// Info returns the introduction of a kind, and whether the kind exists.
func (k Kind) Info() (KindInfo, bool) {
	info, ok := kinds[k]
	return info, ok
}
