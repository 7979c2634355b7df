package gcd

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// This file is the constant-time inverse of Bernstein and Yang, "Fast
// constant-time gcd computation and modular inversion" (2019).
//
// A divstep takes (delta, f, g), with f odd, to
//
//	(1 - delta, g, (g - f)/2)            if delta > 0 and g is odd,
//	(1 + delta, f, (g + (g mod 2)*f)/2)  otherwise.
//
// It keeps gcd(f, g), and neither |f| nor |g| ever passes the larger of the two
// at the start. From (1, m, x), g becomes 0 and f becomes ±gcd(m, x). Alongside
// run d and e, with d*x = f and e*x = g mod m; so if f ends as ±1, ±d is 1/x.
//
// The next 62 steps depend on only the low 62 bits of f and g. They are found
// on single words, as a matrix, which is then applied to the whole numbers.

const (
	batchSteps = 62
	batchMask  = 1<<batchSteps - 1
)

// Divsteps returns how many steps are sure to bring g to 0, for 0 <= x, m < 2^bits.
// Theorem 11.2 of the paper gives floor((49*bits + 80)/17), or from 46 bits the
// smaller floor((49*bits + 57)/17), if m² + 4x² <= 5 * 2^(2*bits), as it is here.
func Divsteps(bits int) int { return int((49*uint64(bits) + 80) / 17) }

// A signed is a number in radix 2^62. Only the top limb may be negative.
type signed []uint64

// A transition takes (f, g) to 2^62 times their next values: (uf + vg, qf + rg).
// |u| + |v| and |q| + |r| are at most 2^62.
type transition struct{ u, v, q, r int64 }

// divsteps runs batchSteps divsteps on the low bits of f and g, and returns the new delta and
// the transition that has their effect on the whole numbers.
func divsteps(delta, f, g int64) (int64, transition) {
	u, v, q, r := int64(1), int64(0), int64(0), int64(1)
	for range batchSteps {
		odd, positive := -(g & 1), -delta>>63
		g += (f ^ positive - positive) & odd
		q += (u ^ positive - positive) & odd
		r += (v ^ positive - positive) & odd
		// On a swap g is now g - f, so adding it turns f into the old g.
		swap := odd & positive
		delta = delta ^ swap - swap + 1
		f, u, v = f+g&swap, (u+q&swap)<<1, (v+r&swap)<<1
		g >>= 1
	}
	return delta, transition{u, v, q, r}
}

// An accumulator is a signed number of 128 bits.
type accumulator struct{ hi, lo uint64 }

func (a accumulator) add(x int64, limb uint64) accumulator {
	hi, lo := bits.Mul64(uint64(x), limb)
	hi -= uint64(x>>63)&limb + uint64(int64(limb)>>63&x)
	lo, carry := bits.Add64(lo, a.lo, 0)
	hi, _ = bits.Add64(hi, a.hi, carry)
	return accumulator{hi, lo}
}

func (a accumulator) shift() accumulator {
	return accumulator{uint64(int64(a.hi) >> batchSteps), a.hi<<(64-batchSteps) | a.lo>>batchSteps}
}

// combine sets z = (u*x + v*y + k*m) / 2^62, which must be exact. m may be nil.
func combine(z, x, y, m signed, u, v, k int64) {
	var sum accumulator
	y = y[:len(x)]
	for i := range x {
		sum = sum.add(u, x[i]).add(v, y[i])
		if i < len(m) {
			sum = sum.add(k, m[i])
		}
		if i > 0 {
			z[i-1] = sum.lo & batchMask
		}
		sum = sum.shift()
	}
	z[len(x)-1] = sum.lo
}

// combineMod sets z = (u*d + v*e) / 2^62 mod m, where inverse is 1/m mod 2^64. d and e must be
// in (-2m, m), and then so is z.
//
// Adding m to whichever of d and e is negative brings both into (-m, m), and the
// sum into (-2^62*m, 2^62*m). Taking away fewer than 2^62 more multiples of m
// makes it divisible, and leaves it above -2^63*m.
func combineMod(z, d, e, m signed, u, v int64, inverse uint64) {
	k := u&d.sign() + v&e.sign()
	k -= int64((inverse*(uint64(u)*d[0]+uint64(v)*e[0]) + uint64(k)) & batchMask)
	combine(z, d, e, m, u, v, k)
}

// sign returns -1 if x is negative, and otherwise 0.
func (x signed) sign() int64 { return int64(x[len(x)-1]) >> 63 }

// normalize adds m to x if add is -1, and then negates x if negate is -1.
func (x signed) normalize(m signed, add, negate int64) {
	var carry int64
	for i := range x {
		carry += (int64(x[i]) + int64(m[i])&add) ^ negate - negate
		if x[i] = uint64(carry); i < len(x)-1 {
			x[i], carry = x[i]&batchMask, carry>>batchSteps
		}
	}
}

// InverseConstTime sets z = 1/x mod m, and returns whether that exists; if not,
// z means nothing. m is odd, and x and m are below 2^bits. z may be x.
func InverseConstTime(z, x, m []uint64, bits int, a *arena.Arena) nat.Choice {
	found, _ := inverseByDivsteps(z, x, m, bits, a)
	return found
}

// inverseByDivsteps does the work of InverseConstTime, and also returns the last delta, which is
// secret. That lets a test count the steps that ran: once g is 0, each adds 1 to it.
func inverseByDivsteps(z, x, m []uint64, bits int, a *arena.Arena) (found nat.Choice, delta int64) {
	mark, n := a.Mark(), bits/batchSteps+1
	load := func(x []uint64) signed { return toSigned(x, n, a) }
	mod, f, g, d, e, next := load(m), load(m), load(x), load(nil), load([]uint64{1}), load(nil)
	delta, inverse := int64(1), nat.WordInverse(m[0])
	for left := Divsteps(bits); left > 0; left -= batchSteps {
		var t transition
		delta, t = divsteps(delta, int64(f[0]), int64(g[0]))
		combine(next, f, g, nil, t.u, t.v, 0)
		combine(g, f, g, nil, t.q, t.r, 0)
		f, next = next, f
		combineMod(next, d, e, mod, t.u, t.v, inverse)
		combineMod(e, d, e, mod, t.q, t.r, inverse)
		d, next = next, d
	}
	d.normalize(mod, d.sign(), f.sign())
	d.normalize(mod, d.sign(), 0)
	f.normalize(mod, 0, f.sign())
	nat.Pack(z, d, batchSteps)
	found = nat.IsWord(f, 1)
	a.Release(mark)
	return found, delta
}

func toSigned(x []uint64, n int, a *arena.Arena) signed {
	s := a.TakeDirty(n)
	nat.Unpack(s, x, batchSteps)
	return s
}

// OfSecrets returns gcd(x, y), for any x and y below 2^bits, in constant time. bits is positive.
func OfSecrets(x, y []uint64, bits int, a *arena.Arena) []uint64 {
	divisor, _ := gcdByDivsteps(x, y, bits, a)
	return divisor
}

// gcdByDivsteps does the work of OfSecrets, and also returns the last delta, for a test to count
// the steps by.
func gcdByDivsteps(x, y []uint64, bits int, a *arena.Arena) ([]uint64, int64) {
	// Divsteps need an odd f. Take out the twos that x and y share, after which one of them is
	// odd, and swap that into x. If both are 0, twos means nothing, but every value below is 0
	// anyway.
	limbs := nat.Limbs(bits)
	x, y, either := a.Copy(x, limbs), a.Copy(y, limbs), a.TakeDirty(limbs)
	for i := range either {
		either[i] = x[i] | y[i]
	}
	twos := nat.SecretTrailingZeros(either)
	nat.SecretShiftDown(x, twos)
	nat.SecretShiftDown(y, twos)
	nat.Swap(nat.Choice(^x[0]&1), x, y)

	n, delta := bits/batchSteps+1, int64(1)
	f, g, next := toSigned(x, n, a), toSigned(y, n, a), signed(a.TakeDirty(n))
	for left := Divsteps(bits); left > 0; left -= batchSteps {
		var t transition
		delta, t = divsteps(delta, int64(f[0]), int64(g[0]))
		combine(next, f, g, nil, t.u, t.v, 0)
		combine(g, f, g, nil, t.q, t.r, 0)
		f, next = next, f
	}
	f.normalize(g, 0, f.sign())
	nat.Pack(x, f, batchSteps)
	nat.SecretShiftUp(x, twos, limbs)
	return x, delta
}
