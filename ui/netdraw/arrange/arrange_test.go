package arrange

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomGraph is a tree whose nodes hang on recent ones, with some loops added.
func randomGraph(random *rand.Rand, n, loops int) []Link {
	var links []Link
	for i := 1; i < n; i++ {
		links = append(links, Link{i - 1 - random.IntN(min(i, 6)), i})
	}
	for range loops {
		from := random.IntN(n)
		links = append(links, Link{from, min(n-1, from+2+random.IntN(20))})
	}
	return links
}

func TestEveryNodeHasItsOwnCellEveryTime(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 2, 3, 9, 40, 600} {
		for _, loops := range []int{0, n / 2} {
			// Three islands of one node, a link to nowhere and a link to itself come too.
			links := append(randomGraph(random, n, loops), Link{0, -1}, Link{0, n + 7}, Link{0, 0})
			plan := Graph(n+3, links, 0)
			seen := map[Cell]bool{}
			for _, c := range plan.Cells {
				seen[c] = true
			}
			if len(seen) != n+3 {
				t.Errorf("%d nodes, %d loops: %d cells", n+3, loops, len(seen))
			}
			if !slices.Equal(plan.Cells, Graph(n+3, links, 0).Cells) {
				t.Errorf("%d nodes, %d loops: the second plan differs", n+3, loops)
			}
		}
	}
}

func TestFeederLinksNeverCross(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		n := 2 + random.IntN(120)
		links := randomGraph(random, n, 0)
		plan := Graph(n, links, 0)
		if !plan.Radial {
			t.Fatal("a tree is not radial")
		}
		owner := map[Cell]int{}
		for node, c := range plan.Cells {
			owner[c] = node
		}
		for _, l := range links {
			parent, child := plan.Cells[l.From], plan.Cells[l.To]
			if child.X != parent.X+1 {
				t.Fatalf("child at %v, parent at %v", child, parent)
			}
			for y := min(parent.Y, child.Y); y <= max(parent.Y, child.Y); y++ {
				c := Cell{parent.X, y}
				if node, ok := owner[c]; ok && node != l.From {
					t.Fatalf("link %v runs through what belongs to node %d", l, node)
				}
				owner[c] = l.From
			}
		}
	}
}

func TestLatticeIsDrawnWithoutCrossings(t *testing.T) {
	const side = 5
	var links []Link
	for i := range side * side {
		if i%side > 0 {
			links = append(links, Link{i - 1, i})
		}
		links = append(links, Link{i - side, i})
	}
	cells := Graph(side*side, links, 0).Cells
	links = newGraph(side*side, links).links()
	for _, a := range links {
		for _, b := range links {
			if crosses(cells[a.From], cells[a.To], cells[b.From], cells[b.To]) {
				t.Fatalf("%v crosses %v", a, b)
			}
		}
	}
}

func BenchmarkMesh(b *testing.B) {
	for name, n := range map[string]int{"30": 30, "118": 118, "9000": 9000} {
		links := randomGraph(rand.New(rand.NewPCG(1, 1)), n, n/2)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Graph(n, links, 0)
			}
		})
	}
}
