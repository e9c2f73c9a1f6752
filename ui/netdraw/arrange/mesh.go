package arrange

import (
	"math"
	"math/rand/v2"
)

// tidyUpTo is the largest mesh that is tidied on the grid; the cost grows as its square.
const tidyUpTo = 400

// mesh lays out a connected graph with loops: relaxed, set on the grid, and tidied if it is small.
// The smallest get several starts, of which the tidiest is kept.
func mesh(g graph) []Cell {
	random := rand.New(rand.NewPCG(1, 2))
	if len(g) > tidyUpTo {
		return snap(relax(g, random), 2+math.Sqrt(float64(len(g)))/20)
	}
	var best []Cell
	least := math.Inf(1)
	for range min(max(120/len(g), 1), 4) {
		b := newBoard(g, snap(relax(g, random), 2+min(float64(len(g)), 100)/120))
		b.tidy(random)
		if cost := b.total(); cost < least {
			best, least = b.cells, cost
		}
	}
	return best
}

// snap gives each place, magnified, the nearest cell that is still free.
func snap(places []complex128, magnify float64) []Cell {
	cells := make([]Cell, len(places))
	taken := make(map[Cell]bool, len(places))
	for i, z := range places {
		x, y := real(z)*magnify, imag(z)*magnify
		home := Cell{int(math.Round(x)), int(math.Round(y))}
		nearest := math.Inf(1)
		try := func(dx, dy int) {
			c := Cell{home.X + dx, home.Y + dy}
			if d := math.Hypot(float64(c.X)-x, float64(c.Y)-y); d < nearest && !taken[c] {
				cells[i], nearest = c, d
			}
		}
		for ring := 0; math.IsInf(nearest, 1); ring++ {
			for along := -ring; along <= ring; along++ {
				try(along, ring)
				try(along, -ring)
				try(ring, along)
				try(-ring, along)
			}
		}
		taken[cells[i]] = true
	}
	return cells
}
