package arrange

import "slices"

// feeder draws a tree as engineers draw a feeder: its longest path is a trunk from left to right,
// and each lateral is a row above or below it. Nodes must be numbered breadth first.
//
// Laterals are placed from the far end back, each just outside what its columns already hold. A
// row is the longest path of its subtree, so nothing below it is wider, and no links cross.
func feeder(g graph) []Cell {
	t := tree{graph: g, cells: make([]Cell, len(g)), length: make([]int, len(g)), next: g.unvisited()}
	for node := len(g) - 1; node >= 0; node-- {
		t.length[node] = 1
		for _, child := range g[node] {
			if child > node && t.length[child] >= t.length[node] {
				t.length[node], t.next[node] = t.length[child]+1, child
			}
		}
	}
	columns := t.length[0]
	t.taken = map[int][]int{above: make([]int, columns), below: make([]int, columns)}
	t.place(0, 0, 0, 0)

	// Spread the rows of a long, flat feeder, which would leave most of a page empty.
	rows := slices.Max(t.taken[above]) + slices.Max(t.taken[below]) + 1
	spread := min(max(columns/(2*rows), 2), 3)
	if rows > columns/2 {
		spread = 1
	}
	for i := range t.cells {
		t.cells[i].Y *= spread
	}
	return t.cells
}

// The sides of the trunk, as the sign of y.
const (
	above = 1
	below = -1
)

type tree struct {
	graph
	cells  []Cell
	length []int         // nodes on the longest path from each node away from the root
	next   []int         // the following node on that path, or -1
	taken  map[int][]int // for each side and column, the outermost row in use
}

// place puts the longest path from first on a row, and then its laterals. The trunk has side 0.
func (t *tree) place(first, column, row, side int) {
	var path []int
	for node := first; node >= 0; node = t.next[node] {
		t.cells[node] = Cell{column + len(path), row * side}
		path = append(path, node)
	}
	for _, node := range slices.Backward(path) {
		for _, child := range t.graph[node] {
			if child > node && child != t.next[node] {
				t.placeLateral(child, t.cells[node].X, side)
			}
		}
	}
}

func (t *tree) placeLateral(first, parentColumn, side int) {
	span := func(side int) []int { return t.taken[side][parentColumn:][:t.length[first]+1] }
	if side == 0 {
		side = below
		if slices.Max(span(above)) < slices.Max(span(below)) {
			side = above
		}
	}
	columns := span(side)
	row := slices.Max(columns) + 1
	for i := range columns {
		columns[i] = row
	}
	t.place(first, parentColumn+1, row, side)
}
