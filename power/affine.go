package power

import (
	"fmt"
	"math"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// An Affine is a map of 3D space, held as a 4x4 matrix of float64. The zero value
// is the identity. Compose a whole program of steps first, and then apply it to
// the points: n points and m steps cost O(n + m log k).
//
// The rounding errors of a step are repeated with it: k translations by 0.1 are off
// by about k * 2^-56.
type Affine struct {
	matrix [4][4]float64
	// roundings counts the inexact rotations in the map. Each is off by about
	// 2^-53, and the errors add up.
	roundings float64
}

// maxRoundings keeps about six digits.
const maxRoundings = 1e10

// Matrix returns the matrix that multiplies the column (x, y, z, 1).
func (a Affine) Matrix() [4][4]float64 {
	if a.matrix[3][3] == 0 {
		return Scale(1, 1, 1).matrix
	}
	return a.matrix
}

// Translate returns the map that adds (x, y, z).
func Translate(x, y, z float64) Affine {
	return Affine{matrix: [4][4]float64{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, z}, {3: 1}}}
}

// Scale returns the map that multiplies the coordinates by x, y and z.
func Scale(x, y, z float64) Affine {
	return Affine{matrix: [4][4]float64{{0: x}, {1: y}, {2: z}, {3: 1}}}
}

// Rotate returns the turn about the axis from the origin through (x, y, z),
// anticlockwise as seen from that point. Quarter turns about a coordinate axis
// are exact.
func Rotate(x, y, z, radians float64) (Affine, error) {
	longest := max(math.Abs(x), math.Abs(y), math.Abs(z))
	if longest == 0 || !finite(longest) || !finite(radians) {
		return Affine{}, errs.OfKind(&errs.ErrArgument, "a rotation needs a finite angle, and a finite axis that is not zero")
	}
	// The length of a tiny axis would lose its digits, and that of a huge one overflow.
	// Scaling by a power of two first is exact.
	_, exponent := math.Frexp(longest)
	x, y, z = math.Ldexp(x, -exponent), math.Ldexp(y, -exponent), math.Ldexp(z, -exponent)
	length := math.Hypot(math.Hypot(x, y), z)
	x, y, z = x/length, y/length, z/length
	sin, cos := math.Sincos(radians)
	if quarters := radians / (math.Pi / 2); quarters == math.Trunc(quarters) && math.Abs(quarters) < 1<<20 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	// Rodrigues' formula.
	t := 1 - cos
	a := Affine{matrix: [4][4]float64{
		{t*x*x + cos, t*x*y - sin*z, t*x*z + sin*y},
		{t*x*y + sin*z, t*y*y + cos, t*y*z - sin*x},
		{t*x*z - sin*y, t*y*z + sin*x, t*z*z + cos},
		{3: 1},
	}}
	if a.hasEntry(func(v float64) bool { return v != math.Trunc(v) }) {
		a.roundings = 1
	}
	return a, nil
}

func finite(v float64) bool { return !math.IsInf(v, 0) && !math.IsNaN(v) }

func (a Affine) hasEntry(f func(float64) bool) bool {
	return slices.ContainsFunc(a.matrix[:], func(row [4]float64) bool { return slices.ContainsFunc(row[:], f) })
}

// Then returns the map that applies a, and then b.
func (a Affine) Then(b Affine) Affine {
	first, second := a.Matrix(), b.Matrix()
	z := Affine{matrix: [4][4]float64{3: {3: 1}}, roundings: a.roundings + b.roundings}
	for i := range 3 {
		for j := range 4 {
			for k := range 4 {
				z.matrix[i][j] += second[i][k] * first[k][j]
			}
		}
	}
	return z
}

// Repeat returns a applied k times. It fails if an entry overflows, or if the
// result has more than 10^10 inexact rotations, which would leave under six digits.
func (a Affine) Repeat(k uint64) (Affine, error) {
	z, err := Monoid(a, k, Affine{}, Affine.Then)
	switch {
	case z.roundings > maxRoundings:
		return Affine{}, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("%.3g inexact rotations lose too much precision; the limit is %g", z.roundings, maxRoundings))
	case z.hasEntry(func(v float64) bool { return !finite(v) }):
		return Affine{}, fmt.Errorf("%w: the map is not finite", ErrOverflow)
	}
	return z, err
}

// Apply returns the image of a point.
func (a Affine) Apply(point [3]float64) (image [3]float64) {
	m := a.Matrix()
	for i := range image {
		image[i] = m[i][0]*point[0] + m[i][1]*point[1] + m[i][2]*point[2] + m[i][3]
	}
	return image
}
