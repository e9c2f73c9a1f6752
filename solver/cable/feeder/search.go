package feeder

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gridwright/solver/search"
)

// Effort is how hard to search.
type Effort struct {
	Chains int // independent annealing runs in each round
	Rounds int
	Work   int // for each chain in each round; a unit takes a few nanoseconds
}

// Settings say how to search. The plans depend on all of them but Threads.
type Settings struct {
	Effort
	Seed    int64
	Threads int
	// Progress, if set, is told the share that is done, the moves tried and the best plan so far.
	Progress func(done float64, moves int, best Plan)
}

// network is a chain's state, put aside.
type network struct {
	sets   []set
	cost   float64
	excess int
}

var Hot, Cold, Warm = 0.3, 0.02, 0.1

// Search returns the best plans that it finds, all different, cheapest first.
// When cancelled it returns those found so far, of which there is always one.
func Search(ctx context.Context, p *Problem, settings Settings) []Plan {
	const stages = 20
	shared := newSurvey(p)
	shapers := make([]*shaper, settings.Chains)
	for i := range shapers {
		shapers[i] = newShaper(shared)
	}
	var found []network
	moves := 0
	for round := 0; round < settings.Rounds && (round == 0 || ctx.Err() == nil); round++ {
		chains, bests := make([]*chain, settings.Chains), make([]network, settings.Chains)
		var start []set
		heat := Hot
		if round > 0 {
			start, heat = found[0].sets, Warm
		}
		for stage := 0; stage < stages && (stage == 0 || ctx.Err() == nil); stage++ {
			search.Parallel(settings.Threads, len(chains), func(_, i int) {
				if stage == 0 {
					chains[i] = newChain(shapers[i], search.Stream(settings.Seed, round*len(chains)+i), start)
					chains[i].store(&bests[i])
				}
				chains[i].anneal(ctx, heat*math.Pow(Cold/heat, float64(stage)/(stages-1)), settings.Work/stages, &bests[i])
			})
			for _, c := range chains {
				moves, c.moves = moves+c.moves, 0
			}
			if settings.Progress != nil {
				best := slices.MinFunc(slices.Concat(bests, found), cheaper)
				settings.Progress(float64(round*stages+stage+1)/float64(settings.Rounds*stages), moves, shapers[0].plan(best))
			}
		}
		found = append(found, bests...)
		slices.SortStableFunc(found, cheaper)
		found = slices.CompactFunc(found, func(a, b network) bool { return math.Abs(a.cost-b.cost) < 1e-9*a.cost })
	}
	plans := make([]Plan, len(found))
	for i := range found {
		plans[i] = shapers[0].plan(found[i])
	}
	return plans
}

func cheaper(a, b network) int { return cmp.Compare(a.cost, b.cost) }

// anneal moves the chain at a temperature, in links between neighbours, and keeps the best network that it meets.
func (c *chain) anneal(ctx context.Context, temperature float64, work int, best *network) {
	for c.work = 0; c.work < work && (c.moves%64 != 0 || ctx.Err() == nil); c.moves++ {
		if c.move(temperature*c.step) && c.cost < best.cost-1e-9*c.step {
			c.store(best)
		}
	}
}

func (c *chain) store(into *network) {
	count := 0
	for at := range c.slots {
		if f := &c.slots[at].set; len(f.members) > 0 {
			if count == len(into.sets) {
				into.sets = append(into.sets, set{})
			}
			into.sets[count].copyFrom(f)
			count++
		}
	}
	into.sets, into.cost, into.excess = into.sets[:count:count], c.cost, c.excess()
}

func (s *shaper) plan(n network) Plan {
	plan := Plan{Parent: make([]int, s.Turbines()), Cost: n.cost, Excess: n.excess}
	for _, f := range n.sets {
		s.shape(f.members, f.root)
		for i, v := range s.nodes {
			plan.Parent[v] = s.parent(i)
		}
	}
	return plan
}
