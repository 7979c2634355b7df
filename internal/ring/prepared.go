package ring

import (
	"math/big"
	"slices"
	"sync"

	"github.com/modarith/modarith/internal/arena"
	"github.com/modarith/modarith/internal/bigpath"
	"github.com/modarith/modarith/internal/gcd"
	"github.com/modarith/modarith/internal/nat"
	"github.com/modarith/modarith/internal/route"
	"github.com/modarith/modarith/internal/sealed"
)

// Prepared is a modulus made ready for every path in its plan. It is never
// written once made.
type Prepared struct {
	Plan  route.Plan
	Limbs []uint64
	Int   *big.Int

	// Main is for Plan.Kernel, and uint256 is for that path, if the plan has it.
	Main    Ring
	uint256 Ring
}

// Prepare copies m, which has no leading zero limbs, and prepares it.
func Prepare(plan *route.Plan, m []uint64) *Prepared {
	var heap arena.Arena
	m = slices.Clone(m)
	p := &Prepared{Plan: *plan, Limbs: m, Int: nat.ToBig(new(big.Int), m), Main: New(plan.Kernel, m, &heap)}
	if plan.Short == route.Uint256 || plan.Mul == route.Uint256 {
		p.uint256 = New(route.Uint256, m, &heap)
	}
	return p
}

// Sealed is the definition of mulmod.Modulus.
type Sealed = sealed.Value[*Prepared]

// Open returns what s holds. One that was never prepared works modulo 1.
func Open(s *Sealed) *Prepared {
	if p := *s.Open(); p != nil {
		return p
	}
	return unprepared()
}

var unprepared = sync.OnceValue(func() *Prepared {
	const path = route.Generic
	return Prepare(&route.Plan{Bits: 1, Kernel: path, Mul: path, Short: path, Long: path, ConstTime: path}, []uint64{1})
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
		t := arena.GetInts()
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
	path := p.Plan.Exp(nat.BitLen(x), nat.BitLen(e), true)
	p.ring(path).Exp(z, Reduce(x, false, p.Limbs, a), e, a)
}

// ExpBig sets z = x^|e|.
func (p *Prepared) ExpBig(z, x, e *big.Int) {
	path := p.Plan.Exp(baseBits(x, &p.Plan), e.BitLen(), true)
	if path == route.Big {
		bigpath.Exp(z, x, e, p.Int)
		return
	}
	a := arena.Get()
	p.ring(path).expBig(z, x, e, a)
	a.Put()
}

// ExpBig sets z = x^|e| mod m, and prepares no more than that needs.
func ExpBig(plan *route.Plan, z, x, e, m *big.Int) {
	path := plan.Exp(baseBits(x, plan), e.BitLen(), false)
	if path == route.Big {
		bigpath.Exp(z, x, e, m)
		return
	}
	a := arena.Get()
	r := New(path, nat.FromBig(m, a), a)
	r.expBig(z, x, e, a)
	a.Put()
}

func (r *Ring) expBig(z, x, e *big.Int, a *arena.Arena) {
	t := ReduceBig(x, r.m, a)
	r.Exp(t, t, nat.FromBig(e, a), a)
	nat.ToBig(z, t)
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
	return Reduce(nat.FromBig(x, a), x.Sign() < 0, m, a)
}
