package solver

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"gridwright/model"
)

// Summary is one method's line in a comparison. Best, Mean, Worst and Deviation
// are over its feasible trials, whose goal figures are Values.
type Summary struct {
	Method                       model.Method
	Trials                       []Trial
	Values                       []float64
	Best, Mean, Worst, Deviation float64
	MeanSeconds, MeanEvaluations float64
}

// Summaries sums up the trials of each method.
func (o *Outcome) Summaries() []Summary {
	var summaries []Summary
	for _, trial := range o.Trials {
		if len(summaries) == 0 || summaries[len(summaries)-1].Method != trial.Method {
			summaries = append(summaries, Summary{Method: trial.Method})
		}
		last := &summaries[len(summaries)-1]
		last.Trials = append(last.Trials, trial)
	}
	for i := range summaries {
		summaries[i].total(o.Goal)
	}
	return summaries
}

func (s *Summary) total(goal Goal) {
	for _, trial := range s.Trials {
		s.MeanSeconds += trial.Seconds / float64(len(s.Trials))
		s.MeanEvaluations += float64(trial.Evaluations) / float64(len(s.Trials))
		if trial.Feasible {
			s.Values = append(s.Values, trial.Value)
		}
	}
	if len(s.Values) == 0 {
		return
	}
	s.Best, s.Mean, s.Worst = slices.Min(s.Values), stat.Mean(s.Values, nil), slices.Max(s.Values)
	if goal.Maximise {
		s.Best, s.Worst = s.Worst, s.Best
	}
	if len(s.Values) > 1 {
		s.Deviation = stat.StdDev(s.Values, nil)
	}
}
