package layout

import (
	"math"

	"gridwright/model"
	"gridwright/solver/search"
)

// budget shares out the work of a run. Work is counted as wake.Tally counts it, and one evaluation is the work of
// estimating a whole layout from nothing.
type budget struct {
	evaluations int
	tuning      search.Tuning
	// The work of one evaluation, of one country's turn, of the exact energy, and of one gradient.
	perEvaluation, perTurn, perExact, perGradient int
	// exact is set if layouts are ranked by their exact energy. Otherwise that takes too long, and they are ranked
	// by the estimate plus its error for one layout.
	exact  bool
	offset float64
}

func newBudget(p *Plan) budget {
	var b budget
	s := newPlacer(p)
	s.load(p.known)
	b.perEvaluation = max(1, s.work())
	exact := s.meter.NetGWh(p.known)
	b.perExact, b.offset = s.meter.Work(), exact-(p.farm.GrossGWh()-s.tally.Loss())
	b.perGradient = 6 * b.perEvaluation

	// Small farms are solved long before the ceiling, which keeps large ones to about 20 s of one core.
	effort := p.settings.Effort
	b.evaluations = min(effort.Pick(20_000, 200_000, 2_000_000), int(float64(effort.Pick(50, 400, 3500))*1e6*max(1, math.Sqrt(float64(len(p.types))/100))/float64(b.perEvaluation)))
	if p.settings.Evaluations != nil {
		b.evaluations = *p.settings.Evaluations
	}
	b.evaluations = max(b.evaluations, 10)

	// A turn is long enough to anneal a layout, unless that leaves too few of them.
	turns := max(8, int(math.Sqrt(float64(b.evaluations)*fknob("turns", 0.16))))
	b.perTurn = b.evaluations * b.perEvaluation / turns
	b.tuning = search.Tuning{Countries: min(max(turns/8, 2), knob("countries", 10)), Empires: knob("empires", 2), Stall: knob("stall", 5), Founding: fknob("founding", 0.4), Finishing: 0.04}
	b.exact = b.perExact <= b.perTurn/20
	if p.settings.Method != model.MethodICA {
		b.exact = b.perExact <= 3*b.perEvaluation
	}
	return b
}
