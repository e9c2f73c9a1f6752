// Package plane has the geometry of points and segments that cable routing needs.
package plane

import "math"

// Vec is a point or a direction, in metres.
type Vec struct{ X, Y float64 }

// Polar returns the unit vector at an angle anticlockwise from east, in radians.
func Polar(angle float64) Vec {
	sin, cos := math.Sincos(angle)
	return Vec{cos, sin}
}

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{a.X + b.X, a.Y + b.Y} }

// Sub returns a - b.
func (a Vec) Sub(b Vec) Vec { return Vec{a.X - b.X, a.Y - b.Y} }

// Scale returns k a.
func (a Vec) Scale(k float64) Vec { return Vec{k * a.X, k * a.Y} }

// Dot returns the scalar product.
func (a Vec) Dot(b Vec) float64 { return a.X*b.X + a.Y*b.Y }

// Cross is positive when b points to the left of a.
func (a Vec) Cross(b Vec) float64 { return a.X*b.Y - a.Y*b.X }

// Len returns the length of a.
func (a Vec) Len() float64 { return math.Sqrt(a.Dot(a)) }

// Unit returns a scaled to length 1.
func (a Vec) Unit() Vec { return a.Scale(1 / a.Len()) }

// Left returns a turned a quarter anticlockwise.
func (a Vec) Left() Vec { return Vec{-a.Y, a.X} }

// Dist returns the distance between two points.
func (a Vec) Dist(b Vec) float64 { return a.Sub(b).Len() }

// Segment is the straight line from A to B.
type Segment struct{ A, B Vec }

// At returns the point a share t of the way along.
func (s Segment) At(t float64) Vec { return s.A.Add(s.B.Sub(s.A).Scale(t)) }

// Nearest returns the share of the way along at which the segment is nearest to p.
func (s Segment) Nearest(p Vec) float64 {
	along := s.B.Sub(s.A)
	reach, whole := p.Sub(s.A).Dot(along), along.Dot(along)
	switch {
	case reach <= 0:
		return 0
	case reach >= whole:
		return 1
	}
	return reach / whole
}

// Within reports whether p is less than a distance from the segment.
func (s Segment) Within(p Vec, distance float64) bool {
	gap := s.At(s.Nearest(p)).Sub(p)
	return gap.Dot(gap) < distance*distance
}

// Dist returns the distance from p to the segment.
func (s Segment) Dist(p Vec) float64 { return s.At(s.Nearest(p)).Dist(p) }

// Meet returns the share of the way along s at which it meets o, if it does and they are not parallel.
func (s Segment) Meet(o Segment) (float64, bool) {
	u, v, w := s.B.Sub(s.A), o.B.Sub(o.A), o.A.Sub(s.A)
	turn, here, there := u.Cross(v), w.Cross(v), w.Cross(u)
	if turn < 0 {
		turn, here, there = -turn, -here, -there
	}
	if turn == 0 || here < 0 || here > turn || there < 0 || there > turn {
		return 0, false
	}
	return here / turn, true
}

// Box returns the segment's bounds.
func (s Segment) Box() Box { return Box{s.A, s.A}.With(s.B) }

// Box is an upright rectangle.
type Box struct{ Min, Max Vec }

// Bounds returns the least box round the points.
func Bounds(points []Vec) Box {
	if len(points) == 0 {
		return Box{}
	}
	box := Box{points[0], points[0]}
	for _, p := range points[1:] {
		box = box.With(p)
	}
	return box
}

// With returns the box stretched to hold p.
func (b Box) With(p Vec) Box {
	if p.X < b.Min.X {
		b.Min.X = p.X
	} else if p.X > b.Max.X {
		b.Max.X = p.X
	}
	if p.Y < b.Min.Y {
		b.Min.Y = p.Y
	} else if p.Y > b.Max.Y {
		b.Max.Y = p.Y
	}
	return b
}

// Grown returns the box with a margin on every side.
func (b Box) Grown(margin float64) Box {
	return Box{b.Min.Sub(Vec{margin, margin}), b.Max.Add(Vec{margin, margin})}
}

// Overlaps reports whether the boxes share a point.
func (b Box) Overlaps(o Box) bool {
	return b.Min.X <= o.Max.X && o.Min.X <= b.Max.X && b.Min.Y <= o.Max.Y && o.Min.Y <= b.Max.Y
}

// Length returns the length of the line through the points.
func Length(path []Vec) float64 {
	total := 0.0
	for i := 1; i < len(path); i++ {
		total += path[i].Dist(path[i-1])
	}
	return total
}
