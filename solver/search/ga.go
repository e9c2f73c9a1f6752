package search

import (
	"math"
	"math/rand/v2"
	"slices"
)

// geneticAlgorithm is Deb's real-coded GA: binary tournaments, simulated binary
// crossover with chance 0.9, polynomial mutation of one gene in n, and the two
// best kept unchanged.
func geneticAlgorithm(r *run) Stop {
	const elite, crossoverIndex, mutationIndex = 2, 15, 20
	population := r.found(orElse(r.settings.Countries, 100), false)
	tournament := func(random *rand.Rand) []float64 {
		return population[min(random.IntN(len(population)), random.IntN(len(population)))].x
	}
	breed := func(w Worker, c *country) {
		random := c.turn.Rand
		mother, father, cross := tournament(random), tournament(random), random.Float64() < 0.9
		for i, gene := range mother {
			if cross && random.IntN(2) == 0 {
				side := float64(2*random.IntN(2) - 1)
				gene = (gene+father[i])/2 + side*crossoverSpread(random.Float64(), crossoverIndex)*(gene-father[i])/2
			}
			if random.IntN(len(mother)) == 0 {
				gene += mutationStep(random.Float64(), mutationIndex) * (r.Upper[i] - r.Lower[i])
			}
			c.next[i] = gene
		}
		r.evaluate(w, c)
	}
	for {
		if stop, ok := r.nextDecade(r.flock(population)); !ok {
			return stop
		}
		for _, c := range r.round(population[elite:], breed) {
			c.adopt()
		}
		slices.SortStableFunc(population, byScore)
	}
}

func crossoverSpread(u, index float64) float64 {
	if u <= 0.5 {
		return math.Pow(2*u, 1/(index+1))
	}
	return math.Pow(2*(1-u), -1/(index+1))
}

func mutationStep(u, index float64) float64 {
	if u < 0.5 {
		return math.Pow(2*u, 1/(index+1)) - 1
	}
	return 1 - math.Pow(2*(1-u), 1/(index+1))
}
