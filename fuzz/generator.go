package fuzz

import (
	"math/big"
	"math/rand/v2"
	"sync"

	"github.com/modarith/modarith/internal/kernel/plan"
)

// A Generator makes numbers that aim at the usual faults of modular arithmetic,
// which uniform random numbers almost never reach. The same seed gives the same
// numbers within a release. It cuts lengths to 2^20 bits, and is not safe for
// concurrent use.
type Generator struct {
	rand *rand.Rand

	// The last modulus, and what is known of it: a factor, and the other half
	// of a pair on which Euclid's algorithm is slow. Either may be nil.
	modulus, factor, slow *big.Int
}

// longest bounds the lengths that a Generator is asked for.
const longest = 1 << 20

// NewGenerator returns a generator that starts from seed.
func NewGenerator(seed uint64) *Generator {
	return &Generator{rand: rand.New(rand.NewPCG(seed, 0x6d6f646172697468))}
}

// IntN returns a uniform number in [0, n), or 0 if n < 1.
func (g *Generator) IntN(n int) int {
	if g.rand == nil {
		*g = *NewGenerator(0)
	}
	return g.rand.IntN(max(n, 1))
}

func (g *Generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// Width returns a length from 1 to maxBits. Most are short, and half are within
// two bits of a multiple of 64, 52 or 32.
func (g *Generator) Width(maxBits int) int {
	maxBits = min(maxBits, longest)
	limit := max(maxBits>>g.IntN(4), min(maxBits, 66))
	width := 1 + g.IntN(limit)
	switch g.IntN(8) {
	case 0:
		width = 1 + g.IntN(10)
	case 1:
		width = limit
	case 2, 3, 4, 5:
		limb := []int{64, 64, 52, 32}[g.IntN(4)]
		width = (width+limb-1)/limb*limb + []int{-2, -1, 0, 0, 0, 1, 2}[g.IntN(7)]
	}
	return max(min(width, maxBits), 1)
}

func powerOfTwo(k int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }

// Number returns a number of exactly that many bits, or 0 if bits < 1. It is
// uniform, or near a power of two, or made of limbs such as 0 and all ones.
func (g *Generator) Number(bits int) *big.Int {
	if bits < 1 {
		return new(big.Int)
	}
	bits = min(bits, longest)
	var x *big.Int
	switch g.IntN(8) {
	case 0:
		x = big.NewInt(int64(g.IntN(40)))
	case 1:
		x = big.NewInt(-1 - int64(g.IntN(40)))
	case 2, 3:
		x = g.limbs(bits, 64, true)
	case 4:
		x = g.limbs(bits, 52, true)
	default:
		x = g.limbs(bits, 64, false)
	}
	mask := powerOfTwo(bits)
	x.And(x, mask.Sub(mask, big.NewInt(1)))
	return x.SetBit(x, bits-1, 1)
}

// limbs returns at least that many bits, in limbs of the given width.
func (g *Generator) limbs(bits, width int, edges bool) *big.Int {
	buf := make([]byte, (bits+width)/8+2)
	ones := ^uint64(0) >> (64 - width)
	var limb uint64
	for at := 0; at < bits; at += width {
		if !edges {
			limb = g.rand.Uint64() & ones
		} else if at == 0 || g.oneIn(2) { // runs make carries travel
			limb = []uint64{0, 0, 1, ones, ones, ones - 1, ones >> 1, ones>>1 + 1, g.rand.Uint64() & ones}[g.IntN(9)]
		}
		for i, rest := at/8, limb<<(at%8); rest != 0; i, rest = i+1, rest>>8 {
			buf[len(buf)-1-i] |= byte(rest)
		}
	}
	return new(big.Int).SetBytes(buf)
}

// Modulus returns a modulus of at most that many bits, and most often of
// exactly so many: odd, even, a power of two, a square or nearly one, a higher
// power, a product, a Fibonacci number, or a well-known prime.
func (g *Generator) Modulus(bits int) *big.Int {
	bits = min(max(bits, 1), longest)
	m := g.Number(bits)
	g.factor, g.slow = nil, nil
	switch kind := g.IntN(16); {
	case bits < 4:
	case kind == 0:
		g.factor, m = big.NewInt(2), powerOfTwo(bits-1)
	case kind <= 3:
		twos := 1 + g.IntN(bits-1)>>(4*g.IntN(3))
		g.factor, m = big.NewInt(2), m.Lsh(g.odd(bits-twos), uint(twos))
	case kind <= 5:
		g.factor = g.odd(2 + g.IntN(bits/2-1)>>(3*g.IntN(3)))
		m.Exp(g.factor, big.NewInt(int64(bits/g.factor.BitLen())), nil)
		for next := new(big.Int).Mul(m, g.factor); next.BitLen() <= bits; next.Mul(m, g.factor) {
			m.Set(next)
		}
	case kind == 6:
		g.factor = g.odd(2 + g.IntN(bits-3))
		m.Mul(g.factor, g.odd(bits-g.factor.BitLen()))
	case kind == 7:
		g.slow, m = fibonacci(bits)
	case kind == 8:
		for _, field := range plan.Fields() {
			if gap := bits - field.BitLen(); gap >= 0 && gap < 16 && g.oneIn(2) {
				m.Set(field)
			}
		}
	case kind == 9 && bits > 64:
		m = g.fromKnownPrimes(bits)
	case (kind == 10 || kind == 11) && bits > 64:
		m = g.nearSquare(bits)
	default:
		m.SetBit(m, 0, 1)
	}
	g.modulus = new(big.Int).Set(m)
	return m
}

// nearSquare returns a number of at most that many bits, above 64: most often an odd square, and
// otherwise an even one, a fourth power, or a number that is easy to take for a square.
func (g *Generator) nearSquare(bits int) *big.Int {
	g.factor = g.odd(bits / 2)
	m := new(big.Int)
	switch g.IntN(8) {
	case 0: // with any count of twos, which the rings split off
		twos := 1 + g.IntN(bits/4)
		g.factor = g.odd((bits - twos) / 2)
		return m.Lsh(m.Mul(g.factor, g.factor), uint(twos))
	case 1:
		g.factor = g.odd(bits / 4)
		return m.Exp(g.factor, big.NewInt(4), nil)
	case 2: // Paillier's shape, where an operand can share a factor with the root
		g.factor = g.odd(bits / 4)
		m.Mul(g.factor, g.odd(bits/2-bits/4))
		return m.Mul(m, m)
	case 3: // a square modulo a power of two, and often modulo 2^64-1 too
		gap := powerOfTwo(g.IntN(bits - 4))
		if gap.BitLen()+68 < bits {
			gap.Mul(gap, new(big.Int).SetUint64(1<<64-1))
		}
		m.Sub(m.Mul(g.factor, g.factor), gap)
		g.factor = nil
		return m
	}
	return m.Mul(g.factor, g.factor)
}

// knownPrimes are large primes from which moduli are made that can be factored.
var knownPrimes = sync.OnceValue(func() []*big.Int {
	primes := plan.Fields()
	for _, p := range [][2]int{{61, 1}, {89, 1}, {127, 1}, {130, 5}, {255, 19}, {521, 1}, {607, 1}, {1024, 105}, {1024, 179}} {
		primes = append(primes, new(big.Int).Sub(powerOfTwo(p[0]), big.NewInt(int64(p[1]))))
	}
	return primes
})

// fromKnownPrimes returns a product of knownPrimes, at times with a short cofactor.
func (g *Generator) fromKnownPrimes(bits int) *big.Int {
	m := g.Number(1 + g.IntN(2)*g.IntN(min(bits, 40)))
	for range 8 {
		if p := knownPrimes()[g.IntN(len(knownPrimes()))]; m.BitLen()+p.BitLen() <= bits {
			g.factor, m = p, m.Mul(m, p)
		}
	}
	return m
}

func (g *Generator) odd(bits int) *big.Int {
	x := g.Number(bits)
	return x.SetBit(x, 0, 1)
}

// fibonacci returns the two largest Fibonacci numbers of at most that many bits.
func fibonacci(bits int) (a, b *big.Int) {
	a, b = big.NewInt(0), big.NewInt(1)
	for next := big.NewInt(1); next.BitLen() <= bits; next.Add(a, b) {
		a, b, next = b, next, a
	}
	return a, b
}

// Operand returns an operand for the modulus m: 0, 1, m-1, m and above, negative,
// tiny, far longer than m, or, if m is the last from Modulus, sharing a factor
// with it or one more than such a number, as Paillier's 1+n is. A nil m counts as 0.
func (g *Generator) Operand(m *big.Int) *big.Int {
	if m == nil {
		m = new(big.Int)
	}
	known := g.modulus != nil && g.modulus.Cmp(m) == 0
	x := g.Number(m.BitLen())
	switch kind := g.IntN(20); {
	case kind == 0:
		x.SetInt64(int64(g.IntN(4)))
	case kind <= 2:
		x.Add(m, big.NewInt(int64(g.IntN(5)-3)))
	case kind == 3:
		x = g.Number(g.Width(m.BitLen()))
	case kind == 4:
		x = g.Number(g.Width(3*m.BitLen() + 130))
	case kind == 5:
		x.Mul(m, g.Number(g.IntN(70))).Add(x, big.NewInt(int64(g.IntN(3)-1)))
	case kind == 6:
		x = powerOfTwo(g.IntN(m.BitLen() + 1))
	case kind <= 10 && known && g.factor != nil:
		if g.oneIn(2) {
			x.Quo(m, g.factor)
		} else {
			x.Mul(g.factor, g.Number(1+g.IntN(m.BitLen()-g.factor.BitLen())))
		}
		if kind == 10 {
			x.Add(x, big.NewInt(1))
		}
	case kind <= 10 && known && g.slow != nil:
		x.Set(g.slow)
	case m.Sign() != 0 && !g.oneIn(8):
		if x.Cmp(m) >= 0 {
			x.Rsh(x, 1)
		}
	}
	if g.oneIn(8) {
		x.Neg(x)
	}
	return x
}

// Exponent returns an exponent of at most maxBits bits: often tiny or sparse,
// and sometimes negative.
func (g *Generator) Exponent(maxBits int) *big.Int {
	e := g.Number(g.Width(maxBits))
	if g.oneIn(4) {
		e.SetInt64([]int64{0, 1, 2, 3, 4, 5, 17, 64, 65537}[g.IntN(9)])
		e.Rsh(e, uint(max(e.BitLen()-maxBits, 0)))
	}
	if g.oneIn(8) {
		e.Neg(e)
	}
	return e
}
