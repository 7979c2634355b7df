package mulmod_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

// sliceCase returns operands of a random length, all below m or with a few above.
func sliceCase(g *fuzz.Generator, m *big.Int, width int) (a, b []*big.Int) {
	n := g.IntN(70)
	if g.IntN(150) == 0 {
		n = 4090 + g.IntN(4200)
	}
	largest, strays := g.IntN(4) == 0, g.IntN(2) == 0
	for range 2 * n {
		x := g.Operand(m)
		if largest {
			x.SetInt64(-1)
		}
		x.Mod(x, m)
		if strays && g.IntN(20) == 0 {
			x = g.Number(width - g.IntN(2)*g.IntN(width))
		}
		a = append(a, x)
	}
	return a[:n], a[n:]
}

type sliceOps[T any] struct {
	from  func(*big.Int) T
	to    func(T) *big.Int
	mul   func(z, a, b []T) error
	scale func(z, a []T, s T) error
	dot   func(a, b []T) (T, error)
}

func (o sliceOps[T]) check(t *testing.T, a, b []*big.Int, s, m *big.Int) {
	load := func(xs []*big.Int) []T {
		var ts []T
		for _, x := range xs {
			ts = append(ts, o.from(x))
		}
		return testkit.Guarded(t, ts, false)
	}
	products, scaled, sum := load(a), load(b), new(big.Int)
	dot, err := o.dot(products, scaled)
	err = errors.Join(err, o.mul(products, products, scaled), o.scale(scaled, scaled, o.from(s)))
	for i := range a {
		want := testkit.Mul(a[i], b[i], m)
		sum.Add(sum, want)
		testkit.Expect(t, "MulSlices", o.to(products[i]), err, want, a[i], b[i], m)
		testkit.Expect(t, "ScaleSlice", o.to(scaled[i]), err, testkit.Mul(b[i], s, m), b[i], s, m)
	}
	testkit.Expect(t, "Dot", o.to(dot), err, sum.Mod(sum, m), m)
}

func pickPath(g *fuzz.Generator, m *big.Int) mulmod.Option {
	paths := testkit.Serving(m, fastpath.Select)
	return mulmod.WithPath(paths[g.IntN(2)*g.IntN(len(paths))])
}

func TestSlices64(t *testing.T) {
	g := fuzz.NewGenerator(3)
	for round := range testkit.Rounds(3200) {
		m := g.Modulus(1 + round%64)
		p := testkit.Must(mulmod.New64(m.Uint64(), pickPath(g, m)))
		a, b := sliceCase(g, m, 64)
		sliceOps[uint64]{(*big.Int).Uint64, testkit.Big, p.MulSlices, p.ScaleSlice, p.Dot}.check(t, a, b, g.Number(g.Width(64)), m)
	}
}

func TestSlices256(t *testing.T) {
	g := fuzz.NewGenerator(4)
	for range testkit.Rounds(1500) {
		m := g.Modulus(256 - g.IntN(2)*g.IntN(256))
		p := testkit.Must(mulmod.New256(testkit.U256(m), pickPath(g, m)))
		a, b := sliceCase(g, m, 256)
		sliceOps[uint256.Int]{
			from:  func(x *big.Int) uint256.Int { return *testkit.U256(x) },
			to:    func(x uint256.Int) *big.Int { return x.ToBig() },
			mul:   p.MulSlices,
			scale: func(z, a []uint256.Int, s uint256.Int) error { return p.ScaleSlice(z, a, &s) },
			dot: func(a, b []uint256.Int) (z uint256.Int, err error) {
				err = p.Dot(&z, a, b)
				return z, err
			},
		}.check(t, a, b, g.Number(g.Width(256)), m)
	}
}

func TestSliceErrors(t *testing.T) {
	word, fixed := testkit.Must(mulmod.New64(7)), testkit.Must(mulmod.New256(uint256.NewInt(7)))
	xs, ys := []uint64{2, 3, 4}, make([]uint256.Int, 3)
	_, errDot := word.Dot(xs, xs[1:])
	for i, err := range []error{
		errDot, word.MulSlices(xs, xs, xs[1:]), word.ScaleSlice(xs[1:], xs, 2), word.MulSlices(xs[1:], xs[:2], xs[1:]),
		fixed.MulSlices(ys, ys[1:], ys), fixed.ScaleSlice(ys, ys, nil), fixed.Dot(&ys[0], ys, ys[1:]), fixed.Dot(nil, ys, ys),
	} {
		if err == nil {
			t.Errorf("call %d is no error", i)
		}
	}
	if !slices.Equal(xs, []uint64{2, 3, 4}) {
		t.Errorf("output changed to %v", xs)
	}
}
