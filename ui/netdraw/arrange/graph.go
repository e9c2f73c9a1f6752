package arrange

import "slices"

// graph lists the neighbours of each node, each once.
type graph [][]int

func newGraph(n int, links []Link) graph {
	g := make(graph, n)
	for _, l := range links {
		if l.From != l.To && min(l.From, l.To) >= 0 && max(l.From, l.To) < n {
			g[l.From], g[l.To] = append(g[l.From], l.To), append(g[l.To], l.From)
		}
	}
	for i := range g {
		slices.Sort(g[i])
		g[i] = slices.Compact(g[i])
	}
	return g
}

func (g graph) links() []Link {
	var links []Link
	for from, neighbours := range g {
		for _, to := range neighbours {
			if from < to {
				links = append(links, Link{from, to})
			}
		}
	}
	return links
}

// walk visits breadth first what start can reach, among the nodes whose hops are -1. It fills in
// their hops from start and returns them in the order of the visit.
func (g graph) walk(start int, hops []int) []int {
	hops[start] = 0
	order := []int{start}
	for i := 0; i < len(order); i++ {
		for _, next := range g[order[i]] {
			if hops[next] < 0 {
				hops[next] = hops[order[i]] + 1
				order = append(order, next)
			}
		}
	}
	return order
}

func (g graph) unvisited() []int { return slices.Repeat([]int{-1}, len(g)) }

func (g graph) hopsFrom(start int) []int {
	hops := g.unvisited()
	g.walk(start, hops)
	return hops
}

// islands returns the connected parts, root's first, each in breadth-first order.
func (g graph) islands(root int) [][]int {
	hops := g.unvisited()
	islands := [][]int{g.walk(root, hops)}
	for node := range g {
		if hops[node] < 0 {
			islands = append(islands, g.walk(node, hops))
		}
	}
	return islands
}

// part returns an island as a graph of its own, numbered in the order of its members.
func (g graph) part(members []int) graph {
	index := make(map[int]int, len(members))
	for i, node := range members {
		index[node] = i
	}
	part := make(graph, len(members))
	for i, node := range members {
		for _, next := range g[node] {
			part[i] = append(part[i], index[next])
		}
	}
	return part
}
