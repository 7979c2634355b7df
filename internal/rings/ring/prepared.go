package ring

import (
	"context"
	"math/big"
	"sync"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/route"
)

// Prepared is a modulus made ready for every path in its plan. It is never
// written once made.
type Prepared struct {
	Plan  route.Plan
	Limbs []uint64
	Int   *big.Int
	Err   error // set if the modulus was never prepared

	// Main is for Plan.Kernel, and uint256 is for that path, if the plan has it.
	Main    Ring
	uint256 Ring
	Secure  Secure
}

// Prepare copies m, which has no leading zero limbs, and prepares it.
func Prepare(plan *route.Plan, m []uint64) *Prepared {
	// One block holds all but the vector kernel's constants.
	heap := arena.On(make([]uint64, 10*len(m)+16))
	m = heap.Copy(m, len(m))
	p := &Prepared{Plan: *plan, Limbs: m, Int: nat.ToBig(new(big.Int), m), Main: New(plan.Kernel, m, &heap)}
	if plan.Mul == route.Uint256 {
		p.uint256 = New(route.Uint256, m, &heap)
	}
	p.Secure = Secure{Size: (plan.Bits + 7) / 8, bits: plan.Bits}
	if plan.ConstTime == plan.Kernel {
		p.Secure.Ring = p.Main
	} else if plan.ConstTime != route.Auto {
		p.Secure.Ring = New(plan.ConstTime, m, &heap)
	}
	return p
}

// Sealed is the definition of mulmod.Modulus.
type Sealed = sealed.Value[*Prepared]

// Open returns what s holds. One that was never prepared has Err, and works modulo 1.
func Open(s *Sealed) *Prepared {
	if p := *s.Open(); p != nil {
		return p
	}
	return unprepared()
}

var unprepared = sync.OnceValue(func() *Prepared {
	p := Prepare(new(route.Uniform(1, route.Generic)), []uint64{1})
	p.Secure, p.Err = Secure{}, errs.ErrUnprepared
	return p
})

// Mul sets z = x*y.
func (p *Prepared) Mul(z, x, y []uint64, a *arena.Arena) { p.ring(p.Plan.Mul).Mul(z, x, y, a) }

// Inverse sets z = 1/x and reports true, or sets z = gcd(x, m) and reports false.
func (p *Prepared) Inverse(z, x []uint64, a *arena.Arena) bool {
	switch {
	case p.Plan.Inverse == route.Gnark && len(nat.Trim(x)) > 0:
		c := p.Main.kernel.Calc(a)
		t := c.Take(1)
		c.Enter(t, x)
		c.InvertGnark(t)
		c.Leave(z, t)
		return true
	case p.Plan.Inverse == route.Big:
		t := intpool.Get()
		defer t.Put()
		result := t[0].GCD(&t[1], nil, nat.ToBig(&t[2], x), p.Int)
		found := result.BitLen() == 1
		if found {
			result = t[1].Mod(&t[1], p.Int)
		}
		clear(z[copy(z, nat.FromBig(result, a)):])
		return found
	default:
		return gcd.Inverse(z, x, p.Limbs, a)
	}
}

// ring returns the Ring for a path of the plan, other than math/big.
func (p *Prepared) ring(path route.Path) *Ring {
	if path == route.Uint256 {
		return &p.uint256
	}
	return &p.Main
}

// Exp sets z = x^e, for x and e of any length.
func (p *Prepared) Exp(z, x, e []uint64, a *arena.Arena) {
	x = Reduce(x, false, p.Limbs, a)
	exp(p.Plan.Exp(nat.BitLen(x), nat.BitLen(e), true), &p.Main, z, x, e, p.Limbs, a)
}

// Exp is [Prepared.Exp] for a modulus that it prepares no more than is needed.
func Exp(plan *route.Plan, z, x, e, m []uint64, a *arena.Arena) {
	x = Reduce(x, false, m, a)
	exp(plan.Exp(nat.BitLen(x), nat.BitLen(e), false), nil, z, x, e, m, a)
}

// exp runs on r, or prepares m if r is nil and the path needs that.
func exp(path route.Path, r *Ring, z, x, e, m []uint64, a *arena.Arena) {
	switch {
	case path == route.Uint256:
		var base, mod uint256.Int
		copy(base[:], x)
		copy(mod[:], m)
		expUint256(&base, e, &mod)
		copy(z, base[:])
	case path == route.Divide:
		clear(z[copy(z, expByDivision(x, nat.Window(e, 0), m, a)):])
	case r == nil:
		once := New(path, m, a)
		once.Exp(z, x, e, a)
	default:
		r.Exp(z, x, e, a)
	}
}

// ExpBig sets z = x^|e|.
func (p *Prepared) ExpBig(z, x, e *big.Int) {
	if path := p.Plan.Exp(baseBits(x, &p.Plan), e.BitLen(), true); path == route.Big {
		bigpath.ExpPooled(z, x, e, p.Int)
	} else {
		expBig(nil, path, &p.Main, z, x, e, p.Int)
	}
}

// ExpBig sets z = x^|e| mod m, and prepares no more than that needs.
func ExpBig(plan *route.Plan, z, x, e, m *big.Int) {
	switch path := plan.Exp(baseBits(x, plan), e.BitLen(), false); {
	case path == route.Big && (e.BitLen() <= 5 || e.BitLen() <= 32 && plan.Bits > 1536):
		// Allocation would cost more than the calls of our own loop.
		bigpath.ExpPooled(z, x, e, m)
	case path == route.Big:
		bigpath.Exp(z, x, e, m)
	case path == route.Uint256 && x.Sign() >= 0 && x.BitLen() <= 256 && e.IsUint64():
		var base, mod uint256.Int
		base.SetFromBig(x)
		mod.SetFromBig(m)
		expUint256(&base, []uint64{e.Uint64()}, &mod)
		nat.ToBig(z, base[:])
	default:
		expBig(nil, path, nil, z, x, e, m)
	}
}

// Lengthy reports whether x^e mod m may take more than some milliseconds.
func Lengthy(e, m *big.Int) bool {
	limbs := float64(nat.Limbs(m.BitLen()) + 4)
	return limbs*limbs*float64(e.BitLen()) > 2e7
}

// ExpBigUntil is ExpBig, but gives up once ctx is done and leaves any value in z.
// It never takes math/big, which cannot be stopped.
func ExpBigUntil(ctx context.Context, plan *route.Plan, z, x, e, m *big.Int) {
	expBig(ctx.Done(), plan.Kernel, nil, z, x, e, m)
}

// expBig is exp on big numbers. It gives up once done, which may be nil, is closed.
func expBig(done <-chan struct{}, path route.Path, r *Ring, z, x, e, m *big.Int) {
	a := arena.Get()
	a.Done = done
	limbs := nat.FromBig(m, a)
	t := ReduceBig(x, limbs, a)
	exp(path, r, t, t, nat.FromBig(e, a), limbs, a)
	nat.ToBig(z, t)
	a.Put()
}

// baseBits bounds the length of x mod m.
func baseBits(x *big.Int, plan *route.Plan) int {
	if x.Sign() < 0 {
		return plan.Bits
	}
	return x.BitLen()
}

// ReduceBig returns x mod m. It reads nil as 0.
func ReduceBig(x *big.Int, m []uint64, a *arena.Arena) []uint64 {
	if x == nil {
		return a.Take(len(m))
	}
	limbs := nat.FromBig(x, a)
	if x.Sign() > 0 && len(limbs) == len(m) && nat.Cmp(limbs, m) < 0 {
		return limbs
	}
	return Reduce(limbs, x.Sign() < 0, m, a)
}
