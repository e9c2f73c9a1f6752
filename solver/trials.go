package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/stat"

	"gridwright/model"
	"gridwright/solver/search"
)

// plan lists the settings of each trial: every method on the same seeds.
func plan(settings model.Search, options Options) []model.Search {
	methods := options.Methods
	if len(methods) == 0 || options.Only == OnlyCables { // No method has a part in laying cables.
		methods = []model.Method{settings.Method}
	}
	var trials []model.Search
	for _, method := range methods {
		for i := range settings.Trials {
			if i > 0 && method == model.MethodExact && options.Only != OnlyCables {
				break // It draws no random numbers.
			}
			trial := settings
			trial.Method, trial.Seed, trial.Trials = method, settings.Seed+int64(i), 1
			trials = append(trials, trial)
		}
	}
	return trials
}

// campaign gathers trials that end in any order. Ties go to the earliest.
type campaign struct {
	sync.Mutex
	trials    []*Trial
	errs      []error
	fractions []float64
	best      *Outcome
	bestAt    int
}

func runTrials(ctx context.Context, e engine[model.Case], study *model.Study, options Options) (*Outcome, error) {
	began, planned := time.Now(), plan(study.Search, options)
	c := &campaign{trials: make([]*Trial, len(planned)), errs: make([]error, len(planned)), fractions: make([]float64, len(planned))}
	threads := search.Threads(options.Threads)
	search.Parallel(threads, len(planned), func(_, i int) {
		if i > 0 && ctx.Err() != nil {
			return
		}
		j := &job{
			Search: planned[i], Threads: max(1, threads/len(planned)), Only: options.Only,
			goal: e.goal(study.Case, options.Only), progress: options.Progress, watch: options.Watch,
		}
		if len(planned) > 1 {
			j.progress = c.progressOf(i, options.Progress)
		}
		if i > 0 {
			j.watch = nil
		}
		outcome, err := runTrial(ctx, e, study, j)
		c.finish(i, j.trial(study.Case), outcome, err)
	})
	outcome, err := c.outcome()
	if outcome != nil {
		outcome.Seconds = time.Since(began).Seconds()
	}
	return outcome, err
}

// runTrial returns an outcome whose study has the settings that made its design.
func runTrial(ctx context.Context, e engine[model.Case], study *model.Study, j *job) (*Outcome, error) {
	began := time.Now()
	study = study.Clone()
	study.Search = j.Search
	result, err := e.run(ctx, study.Case, j)
	if err != nil {
		return nil, err
	}
	outcome := newOutcome(study, result.detail, j.goal, began)
	trial := j.trial(study.Case)
	trial.Feasible, trial.Seconds = outcome.Feasible() || result.inherited, outcome.Seconds
	trial.Evaluations, trial.Stop, trial.Curve = result.trace.Evaluations, result.trace.Stop, j.goal.curve(result.trace.History)
	if !trial.Feasible {
		broken, when := outcome.Violations[0], ""
		if ctx.Err() != nil {
			when = " before the run was stopped"
		}
		err = model.Infeasiblef(broken.Path, "No design was found that holds every limit%s. In the best one: %s", when, broken.Text)
	} else if figure, ok := outcome.Figure(j.goal.Key); ok {
		trial.Value = figure.Value
	}
	outcome.Trials = []Trial{trial}
	return outcome, err
}

// trial begins the record of a job. Cables alone are made by the study's cabling method, whatever its search method.
func (j *job) trial(c model.Case) Trial {
	trial := Trial{Method: j.Method, Seed: j.Seed}
	if wind, ok := c.(*model.Wind); ok && j.Only == OnlyCables && wind.Problem.Cabling != nil {
		trial.Method = model.Method(wind.Problem.Cabling.Method)
	}
	return trial
}

func (c *campaign) progressOf(i int, send func(Progress)) func(Progress) {
	if send == nil {
		return nil
	}
	return func(p Progress) {
		c.Lock()
		defer c.Unlock()
		c.fractions[i] = max(c.fractions[i], p.Fraction)
		// Only the earliest running trial is shown, so that the picture is steady.
		if i == slices.Index(c.trials, nil) {
			p.Stage, p.Fraction = fmt.Sprintf("Trial %d of %d", i+1, len(c.trials)), stat.Mean(c.fractions, nil)
			send(p)
		}
	}
}

func (c *campaign) finish(i int, begun Trial, outcome *Outcome, err error) {
	c.Lock()
	defer c.Unlock()
	c.fractions[i], c.errs[i] = 1, err
	if outcome == nil {
		c.trials[i] = &begun
		return
	}
	c.trials[i] = &outcome.Trials[0]
	if c.best == nil || outcome.Score().Better(c.best.Score()) || !c.best.Score().Better(outcome.Score()) && i < c.bestAt {
		c.best, c.bestAt = outcome, i
	}
}

// outcome returns the best. A trial that found nothing is only a poor result;
// any other failure fails them all.
func (c *campaign) outcome() (*Outcome, error) {
	for _, err := range c.errs {
		stopped := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
		if _, infeasible := errors.AsType[model.Infeasible](err); err != nil && (c.best == nil || !infeasible && !stopped) {
			return nil, err
		}
	}
	c.best.Trials = nil
	for i, trial := range c.trials {
		if i == c.bestAt {
			c.best.Best = len(c.best.Trials)
		}
		if trial != nil {
			c.best.Trials = append(c.best.Trials, *trial)
		}
	}
	return c.best, c.errs[c.bestAt]
}
