package prime

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/factors"
	"github.com/modarith/modarith/internal/rings/ring"
)

// A field is arithmetic on residues modulo an odd n > 1, prime or not. Once its
// context is done, its loops end early and their results mean nothing.
type field struct {
	kernel.Calc
	n        *big.Int
	scratch  *arena.Arena
	one, two []uint64
}

func newField(ctx context.Context, n *big.Int) *field {
	f := &field{n: n, scratch: arena.Get()}
	f.Calc = new(kernel.New(plan.ForBig(n).Kernel, nat.FromBig(n, f.scratch), f.scratch, ctx.Done())).Calc(f.scratch, ctx.Done())
	f.one, f.two = f.residue(big.NewInt(1)), f.residue(big.NewInt(2))
	return f
}

func (f *field) close() { f.scratch.Put() }

func (f *field) residue(x *big.Int) []uint64 {
	z := f.Take(1)
	f.Enter(z, ring.ReduceBig(x, f.Value(), f.scratch, f.Stop))
	return z
}

func (f *field) value(x []uint64) *big.Int {
	defer f.scratch.Release(f.scratch.Mark())
	limbs := f.scratch.TakeDirty(len(f.Value()))
	f.Leave(limbs, x)
	return nat.ToBig(new(big.Int), limbs)
}

// is reports whether x is the small number k, which may be negative.
func (f *field) is(x []uint64, k int64) bool {
	v := f.value(x)
	if k < 0 {
		v.Sub(v, f.n)
	}
	return v.IsInt64() && v.Int64() == k
}

func (f *field) power(x []uint64, e *big.Int) []uint64 {
	z := f.Take(1)
	f.Power(z, x, nat.FromBig(e, f.scratch))
	return z
}

// oddPart returns s and r with n + k = s * 2^r.
func (f *field) oddPart(k int64) (s *big.Int, r uint) {
	s = new(big.Int).Add(f.n, big.NewInt(k))
	r = s.TrailingZeroBits()
	return s.Rsh(s, r), r
}

// strongProbablePrime is the Miller-Rabin test to base 2.
func (f *field) strongProbablePrime() bool {
	s, twos := f.oddPart(-1)
	x := f.power(f.two, s)
	if f.is(x, 1) {
		return true
	}
	for ; twos > 0 && !f.is(x, -1) && !f.Stopped(); twos-- {
		f.Sqr(x, x, 1)
	}
	return twos > 0
}

// lucas returns V(k) and V(k+1) of the sequence V(0) = 2, V(1) = p,
// V(i+1) = p*V(i) - V(i-1), by V(2i) = V(i)² - 2 and V(2i+1) = V(i)*V(i+1) - p.
func (f *field) lucas(p []uint64, k *big.Int) (v, next []uint64) {
	pair := [2][]uint64{f.Take(1), f.Take(1)}
	copy(pair[0], f.two)
	copy(pair[1], p)
	for i := k.BitLen() - 1; i >= 0 && !f.Stopped(); i-- {
		double, between := pair[k.Bit(i)], pair[1-k.Bit(i)]
		f.Mul(between, between, double)
		f.Sub(between, between, p)
		f.Sqr(double, double, 1)
		f.Sub(double, double, f.two)
	}
	return pair[0], pair[1]
}

// lucasProbablePrime is Grantham's extra strong Lucas test. With n+1 = s * 2^r,
// a prime has V(s) = ±2 and U(s) = 0, or V(s * 2^i) = 0 for some i < r-1.
func (f *field) lucasProbablePrime() bool {
	parameter, ok := lucasParameter(
		func(d uint64) int { return big.Jacobi(new(big.Int).SetUint64(d), f.n) },
		func() bool { return f.Stopped() || exactRoot(f.n, 2, f.Stop) != nil })
	if !ok {
		return false
	}
	s, twos := f.oddPart(1)
	p := f.residue(new(big.Int).SetUint64(parameter))
	v, next := f.lucas(p, s)

	// U(s) is a unit times p*V(s) - 2*V(s+1).
	f.Mul(p, p, v)
	f.Sub(p, p, next)
	f.Sub(p, p, next)
	if (f.is(v, 2) || f.is(v, -2)) && f.is(p, 0) {
		return true
	}
	for ; twos > 1 && !f.is(v, 0) && !f.Stopped(); twos-- {
		f.Sqr(v, v, 1)
		f.Sub(v, v, f.two)
	}
	return twos > 1
}

// split returns a proper factor of the composite n, by Pollard's rho method with
// Brent's cycle search, or nil if it was stopped.
func (f *field) split() *big.Int {
	const run = 256 // steps between gcds
	c, x, y, from, gap, product := f.Take(1), f.Take(1), f.Take(1), f.Take(1), f.Take(1), f.Take(1)
	step := func(y []uint64) {
		f.Sqr(y, y, 1)
		f.Add(y, y, c)
	}
	shared := func(x []uint64) *big.Int { return factors.GCD(f.value(x), f.n, f.Stop) }
	for copy(c, f.one); !f.Stopped(); f.Add(c, c, f.one) {
		copy(y, f.two)
		g := big.NewInt(1)
		// Of the runs in each round, the first half only move y away from x.
		for runs, done := 0, 0; g.BitLen() == 1 && !f.Stopped(); done++ {
			if done == runs {
				runs, done = max(2*runs, 1), 0
				copy(x, y)
			}
			copy(from, y)
			copy(product, f.one)
			for range run {
				if step(y); done >= runs/2 {
					f.Sub(gap, x, y)
					f.Mul(product, product, gap)
				}
			}
			g = shared(product)
		}
		if g.Cmp(f.n) == 0 { // every factor came in one run: go through it again
			for g.SetInt64(1); g.BitLen() == 1 && !f.Stopped(); g = shared(gap) {
				step(from)
				f.Sub(gap, x, from)
			}
		}
		if g.BitLen() > 1 && g.Cmp(f.n) < 0 && !f.Stopped() {
			return g
		}
	}
	return nil
}
