package model

// NewWind returns a small farm that runs as it stands.
func NewWind() *Wind {
	return &Wind{Problem: WindProblem{
		Areas:         []Area{{Name: "Site", Shape: Shape{Polygon: []Point{{0, 0}, {2500, 0}, {2500, 1500}, {0, 1500}}}}},
		TurbineTypes:  []TurbineType{{Name: "2 MW", Count: 12, RotorM: 80, HubM: 80, Cubic: new(Default[Cubic]())}},
		Climate:       Climate{HeightM: 80, Weibull: []WeibullSector{Default[WeibullSector]()}},
		Wake:          Wake{Model: WakeGaussian, Expansion: new(0.04)},
		SpacingRotors: 4,
		Placement:     Default[Placement](),
	}}
}

// Forms binds the single inputs.
func (w *Wind) Forms() []Form {
	return []Form{{Key: "wake", Title: "Wake", Inputs: Inputs("problem.wake", &w.Problem.Wake)}}
}

// Tables binds the lists.
func (w *Wind) Tables() []Table {
	return []Table{Rows("turbine-types", "Turbine types", "problem.turbine_types", &w.Problem.TurbineTypes)}
}
