// Package plane has the geometry that siting and cable routing need beyond that of model.Point and model.Box.
package plane

import (
	"math"

	"gridwright/model"
)

// Polar returns the vector of a length at an angle anticlockwise from east, in radians.
func Polar(length, angle float64) model.Point {
	sin, cos := math.Sincos(angle)
	return model.Point{X: length * cos, Y: length * sin}
}

// Unit returns a vector scaled to length 1.
func Unit(v model.Point) model.Point { return v.Scale(1 / v.Norm()) }

// Left returns a vector turned a quarter anticlockwise.
func Left(v model.Point) model.Point { return model.Point{X: -v.Y, Y: v.X} }

// Length returns the length of the line through the points.
func Length(path []model.Point) float64 {
	total := 0.0
	for i := 1; i < len(path); i++ {
		total += path[i].Distance(path[i-1])
	}
	return total
}

// Bounds returns the least box round the points, or the origin if there are none.
func Bounds(points []model.Point) model.Box {
	if len(points) == 0 {
		return model.Box{}
	}
	return model.Shape{Polygon: points}.Bounds()
}

// Grown returns a box with a margin on every side.
func Grown(box model.Box, margin float64) model.Box {
	corner := model.Point{X: margin, Y: margin}
	return model.Box{Min: box.Min.Sub(corner), Max: box.Max.Add(corner)}
}

// Centre returns the middle of a box.
func Centre(box model.Box) model.Point { return box.Min.Add(box.Max).Scale(0.5) }

// Overlap reports whether two boxes share a point.
func Overlap(a, b model.Box) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}
