package plane

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestGridMissesNothingWithinTheMargin(t *testing.T) {
	// Whole numbers fall on the lines between cells, and some lie outside the bounds.
	point := rapid.Custom(func(t *rapid.T) Vec {
		return Vec{float64(rapid.IntRange(-30, 130).Draw(t, "x")), float64(rapid.IntRange(-30, 130).Draw(t, "y"))}
	})
	rapid.Check(t, func(t *rapid.T) {
		item, query := Segment{point.Draw(t, "a"), point.Draw(t, "b")}, Segment{point.Draw(t, "c"), point.Draw(t, "d")}
		gap := min(item.Dist(query.A), item.Dist(query.B), query.Dist(item.A), query.Dist(item.B))
		if _, meet := item.Meet(query); meet {
			gap = 0
		}
		grid := NewGrid[int](Box{Max: Vec{100, 100}}, 100)
		grid.Add(item, gap, 1)
		if !slices.Contains(slices.Collect(grid.Near(query)), 1) {
			t.Fatalf("missed at a gap of %g", gap)
		}
		grid.Remove(item, gap, 1)
		if left := slices.Collect(grid.Near(query)); len(left) > 0 {
			t.Fatalf("%v is left", left)
		}
	})
}
