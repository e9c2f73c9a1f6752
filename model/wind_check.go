package model

// Check notes the faults of a wind study.
func (w *Wind) Check(c *Checker) {
	UniqueNames(c, "problem.turbine_types", "turbine type", w.Problem.TurbineTypes, func(t TurbineType) string { return t.Name })
}
