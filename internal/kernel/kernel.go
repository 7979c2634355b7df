// Package kernel puts the families of product kernels behind one concrete type,
// and holds the exponentiation loops that drive them. A switch, unlike an
// interface, keeps every call direct and every operand off the heap.
package kernel

import (
	"math"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/generic"
	"github.com/modarith/modarith/internal/gnark"
	"github.com/modarith/modarith/internal/ifma"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/route"
)

// A Modulus is m prepared for one path. It is never written once made.
//
// A residue is x*R mod m in Size words, in a form that is the path's own affair.
// R is 1 on the paths that divide. Outputs may be the same slice as inputs.
// On the word, adx, ifma and generic paths, m is odd, and the methods of Calc
// are constant time unless they say otherwise.
type Modulus struct {
	path   route.Path
	m      []uint64
	size   int
	digits int         // on the ifma path
	second int         // 1 for a Pair
	field  gnark.Field // on the gnark path
	rBits  int         // R = 2^rBits
	consts []uint64
	rr     []uint64 // R² mod m, as a residue; nil if R is 1
}

// New prepares m, which has no leading zero limbs. The result refers to m and
// to memory from a.
func New(path route.Path, m []uint64, a *arena.Arena) Modulus {
	k := layOut(path, m, nat.BitLen(m), a)
	if k.rBits > 0 {
		mark := a.Mark()
		k.Load(k.rr, nat.PowerOfTwo(2*k.rBits, m, a))
		a.Release(mark)
	}
	return k
}

// layOut is New but for the value of rr. It is constant time where Calc is.
func layOut(path route.Path, m []uint64, bits int, a *arena.Arena) Modulus {
	k := Modulus{path: path, m: m, size: len(m), rBits: 64 * len(m)}
	switch path {
	case route.Word:
		k.consts = a.TakeDirty(1)
		k.consts[0] = nat.WordInverse(m[0])
	case route.ADX:
		k.consts = adx.Consts(m, a)
	case route.Generic:
		k.consts = generic.Consts(m, a)
	case route.IFMA:
		k.digits = ifma.Digits(bits)
		k.size, k.rBits = ifma.Size(k.digits), ifma.DigitBits*k.digits
		k.consts = a.TakeAligned(ifma.ConstsSize(k.digits))
		ifma.SetConsts(k.consts, m, k.digits, a)
	case route.Float:
		k.rBits, k.consts = 0, a.TakeDirty(1)
		k.consts[0] = math.Float64bits(word.FloatInverse(m[0]))
	case route.Gnark:
		k.field = gnark.Find(m)
	case route.Uint256:
		k.size, k.rBits = 4, 0
		k.consts = a.Copy(m, 4+5)
		reciprocal := uint256.Reciprocal((*uint256.Int)(k.consts))
		copy(k.consts[4:], reciprocal[:])
	default:
		k.rBits = 0
	}
	if k.rBits > 0 {
		k.rr = k.take(1, a)
	}
	return k
}

// Size returns the words in a residue.
func (k *Modulus) Size() int { return k.size }

// Value returns m, which the caller must not change.
func (k *Modulus) Value() []uint64 { return k.m }

// take returns room for that many residues.
func (k *Modulus) take(count int, a *arena.Arena) []uint64 {
	if k.path == route.IFMA {
		return a.TakeAligned(count * k.size)
	}
	return a.TakeDirty(count * k.size)
}

// Load writes the limbs x in the path's radix, which makes them the residue of x/R.
func (k *Modulus) Load(z, x []uint64) {
	if k.path == route.IFMA {
		ifma.ToDigits(z, x)
	} else {
		clear(z[copy(z, x):])
	}
}

func (k *Modulus) word() word.Montgomery { return word.Montgomery{M: k.m[0], Inv: k.consts[0]} }

// A Calc is a Modulus with the scratch for one goroutine's products.
type Calc struct {
	*Modulus
	work  []uint64
	arena *arena.Arena
}

// Stopped reports whether the arena's Done is closed.
func (c *Calc) Stopped() bool { return c.arena.Stopped() }

// Calc returns a calculator that draws on a.
func (k *Modulus) Calc(a *arena.Arena) Calc {
	switch k.path {
	case route.IFMA:
		a.AVX512 = true
		return Calc{Modulus: k, work: a.TakeAligned(ifma.WorkSize(k.digits)), arena: a}
	case route.ADX:
		return Calc{Modulus: k, work: a.TakeDirty(adx.WorkSize(k.size)), arena: a}
	default:
		return Calc{Modulus: k, work: a.TakeDirty(generic.WorkSize(k.size)), arena: a}
	}
}

// BareCalc returns a calculator for Mul, Sqr, Add and Sub, if they need no scratch.
func (k *Modulus) BareCalc() (c Calc, ok bool) {
	return Calc{Modulus: k}, k.path == route.ADX && k.size <= adx.MaxUnrolled ||
		k.path == route.IFMA && ifma.WorkSize(k.digits) == 0 || k.path == route.Word || k.path == route.Gnark
}

// Take returns room for count residues, which hold anything.
func (c *Calc) Take(count int) []uint64 { return c.take(count, c.arena) }

// Mul sets z = x*y/R.
func (c *Calc) Mul(z, x, y []uint64) {
	switch c.path {
	case route.ADX:
		adx.Mul(z, x, y, c.consts, c.work)
	case route.IFMA:
		ifma.Mul(z, x, y, c.consts, c.work, c.digits, 1+c.second)
	default:
		c.mulPortable(z, x, y)
	}
}

// mulPortable is apart from Mul so that the assembly's callers stay lean.
func (c *Calc) mulPortable(z, x, y []uint64) {
	switch c.path {
	case route.Generic:
		generic.Mul(z, x, y, c.consts, c.work)
	case route.Word:
		z[0] = c.word().Mul(x[0], y[0])
	case route.Gnark:
		c.field.Mul(z, x, y)
	case route.Float:
		z[0] = word.FloatMul(x[0], y[0], c.m[0], math.Float64frombits(c.consts[0]))
	case route.ShiftAdd:
		if len(z) == 1 {
			z[0] = word.ShiftAddMul(x[0], y[0], c.m[0])
		} else {
			nat.ShiftAddMul(z, x, y, c.m)
		}
	case route.Uint256:
		(*uint256.Int)(z).MulModWithReciprocal((*uint256.Int)(x), (*uint256.Int)(y), (*uint256.Int)(c.consts), (*[5]uint64)(c.consts[4:]))
	default:
		c.mulBig(z, x, y)
	}
}

func (c *Calc) mulBig(z, x, y []uint64) {
	t, mark := intpool.Get(), c.arena.Mark()
	product := t[2].Mul(nat.ToBig(&t[0], x), nat.ToBig(&t[1], y))
	_, rem := t[1].QuoRem(product, nat.ToBig(&t[0], c.m), &t[3])
	c.Load(z, nat.FromBig(rem, c.arena))
	c.arena.Release(mark)
	t.Put()
}

// longRun is the most squarings between two looks at Done. It also keeps a call
// into assembly, which cannot be preempted, short.
const longRun = 256

// Sqr sets z to x, squared count >= 1 times.
func (c *Calc) Sqr(z, x []uint64, count int) {
	for ; count > longRun; count, x = count-longRun, z {
		if c.Stopped() {
			return
		}
		c.Sqr(z, x, longRun)
	}
	if c.path == route.ADX {
		adx.Sqr(z, x, c.consts, c.work, count)
		return
	}
	for ; count > 0; count, x = count-1, z {
		switch c.path {
		case route.Generic:
			generic.Sqr(z, x, c.consts, c.work)
		case route.Gnark:
			c.field.Sqr(z, x)
		default:
			c.Mul(z, x, x)
		}
	}
}

// SqrMul squares z count >= 1 times, and multiplies it by y.
func (c *Calc) SqrMul(z, y []uint64, count int) {
	if c.path == route.ADX && count <= longRun {
		adx.SqrMul(z, y, c.consts, c.work, count)
		return
	}
	c.Sqr(z, z, count)
	c.Mul(z, z, y)
}

// InvertGnark sets the residue z to its inverse, or leaves 0, on the gnark path.
func (c *Calc) InvertGnark(z []uint64) { c.field.Invert(z) }

// Add sets z = x + y.
func (c *Calc) Add(z, x, y []uint64) {
	if c.path == route.IFMA {
		ifma.Add(z, x, y, c.consts, c.digits)
		clear(z[c.digits:])
		return
	}
	nat.AddMod(z[:len(c.m)], x, y, c.m)
	clear(z[len(c.m):])
}

// Sub sets z = x - y.
func (c *Calc) Sub(z, x, y []uint64) {
	if c.path == route.IFMA {
		ifma.Sub(z, x, y, c.consts, c.digits)
		clear(z[c.digits:])
		return
	}
	nat.SubMod(z[:len(c.m)], x, y, c.m)
	clear(z[len(c.m):])
}

// Enter sets z to the residue of the limbs x < m. z does not overlap x.
func (c *Calc) Enter(z, x []uint64) {
	c.Load(z, x)
	if c.rr != nil {
		c.Mul(z, z, c.rr)
	}
}

// Leave sets the limbs z, at least as many as m has, to the value of x.
func (c *Calc) Leave(z, x []uint64) { c.MulLeave(z, x, []uint64{1}) }

// MulLeave sets the limbs z to the value of x, times the limbs y < m.
func (c *Calc) MulLeave(z, x, y []uint64) {
	mark := c.arena.Mark()
	t := c.Take(1)
	c.Load(t, y)
	c.Mul(t, x, t)
	c.Store(z, t)
	c.arena.Release(mark)
}

// Store undoes Load, and reduces fully. It overwrites x.
func (c *Calc) Store(z, x []uint64) {
	if c.path == route.IFMA {
		ifma.Canonical(x, c.consts, c.digits)
		nat.Pack(z, x[:c.digits], ifma.DigitBits)
	} else {
		clear(z[copy(z, x):])
	}
}
