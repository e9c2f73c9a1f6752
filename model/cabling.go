package model

// The ways of laying cables.
const (
	CableMST    = "mst"
	CableKMeans = "kmeans"
	CableRouted = "routed"
)

// Cabling holds the rules of the collector network.
type Cabling struct {
	Method       string  `json:"method" label:"Cabling method" choices:"routed,kmeans,mst" default:"routed"`
	MaxPerFeeder int     `json:"max_per_feeder,omitempty" label:"Most turbines on a feeder" range:"[1,5000]"`
	ClearanceM   float64 `json:"clearance_m,omitempty" keep:"true" label:"Clearance" unit:"m" range:"[0,1000]" help:"The least distance from a cable to a turbine that it does not end at."`
	StayInside   bool    `json:"stay_inside,omitempty" label:"Keep cables inside the site"`
}

// Cable leads from a turbine to the next turbine or substation.
type Cable struct {
	From string  `json:"from" label:"From"`
	To   string  `json:"to" label:"To"`
	Via  []Point `json:"via,omitempty" tuple:"true" label:"Bends" row:"bend"`
}
