package ifma_test

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/ifma"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// The kernels turn columns into digits in two steps. First each column hands its top 12
// bits to the next. Then a ripple passes on the carry of any lane that this has filled to
// 2^52. Random operands do that about once in 2^45 times, and for public operands a branch
// skips the ripple unless some lane does. Operands such as all ones fill many lanes at
// once, so they cannot show that the branch sees each lane.
//
// These tests work backwards. If a digit comes out as 0 although the column below handed
// it something, its lane held 2^52. So they choose a result that is random but for that
// digit, and solve for the operands.

const (
	digitMask = 1<<ifma.DigitBits - 1

	// From this many digits on, the looped kernel turns all of x*y into digits first.
	settlesProductFrom = 1024
)

// A site is a place where a product z = (x*y + q*m)/R turns columns into digits.
type site string

const (
	lowProduct  site = "x*y mod R"
	lowSquare   site = "x*x mod R"
	highProduct site = "x*y/R"
	quotient    site = "q"
	result      site = "z"
)

func TestRareCarryInEveryLane(t *testing.T) {
	if !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	for width := ifma.DigitBits - 2; width <= ifma.MaxBits; width += ifma.DigitBits {
		n, step := ifma.Digits(width), 1
		switch {
		case ifma.Digits(width+ifma.DigitBits) == n:
			continue // a wider modulus has as many digits
		case n == settlesProductFrom:
			step = 127 // one loop serves all vectors, and eight odd steps meet all its lanes
		case n > 56:
			continue // the same code as at 48 and 56 digits
		}
		sites := []site{lowProduct, lowSquare, quotient, result}
		if n >= settlesProductFrom {
			sites = append(sites, highProduct)
		}
		a, other := newAimer(width, 1), newAimer(width, 2)
		beside := other.product(other.y, other.y) // serves as a product and as a square
		for _, s := range sites {
			t.Run(fmt.Sprint(n, " digits, ", s), func(t *testing.T) {
				first, end := a.lanes(s)
				for lane := first; lane < end; lane += step {
					for _, digits := range [][]uint64{
						{0},                      // the next lane takes the carry
						{0, 0},                   // it passes the carry on
						make([]uint64, end-lane), // so do all the lanes above
						{0, 1},                   // it takes one and makes its own
						{0, digitMask},           // it takes one and is just full
						{0, 1 << 51, digitMask},  // a full lane that gets no carry makes none
					} {
						p := a.aim(t, s, lane, digits[:min(len(digits), end-lane)])
						for _, products := range [][]product{{p}, {p, beside}, {beside, p}} {
							checkProducts(t, products, n, s == lowSquare, lane)
						}
					}
				}
			})
		}
	}
}

// A product holds x*y + q*m = z*R in digits, and the constants of m.
type product struct{ x, y, q, z, consts []uint64 }

// checkProducts runs products side by side, as secret and as public.
func checkProducts(t *testing.T, products []product, n int, square bool, lane int) {
	var all product
	for _, p := range products {
		all.x, all.y = append(all.x, p.x...), append(all.y, p.y...)
		all.z, all.consts = append(all.z, p.z...), append(all.consts, p.consts...)
	}
	if square {
		all.y = all.x
	}
	for _, public := range []bool{false, true} {
		got := make([]uint64, len(all.z))
		ifma.Mul(got, all.x, all.y, all.consts, make([]uint64, ifma.WorkSize(n)), n, len(products), public)
		if !slices.Equal(got, all.z) {
			t.Fatalf("a carry out of lane %d, %d side by side, public %t:\n got %x\nwant %x", lane, len(products), public, got, all.z)
		}
	}
}

// An aimer finds operands for one random modulus m. Except in squares, y is fixed too.
type aimer struct {
	modulus
	source   *rand.Rand
	m, y     *big.Int
	factor   *big.Int // -1/m mod R
	yInverse *big.Int // 1/y mod m*R
	rBits    int
}

func newAimer(width int, seed uint64) *aimer {
	a := &aimer{source: rand.New(rand.NewPCG(seed, uint64(width))), rBits: ifma.DigitBits * ifma.Digits(width)}
	a.m = a.random(width)
	a.m.SetBit(a.m, 0, 1)
	a.modulus = newModulus(a.m)
	r := new(big.Int).Lsh(big.NewInt(1), uint(a.rBits))
	a.factor = new(big.Int).Sub(r, testkit.Inverse(a.m, r))
	for a.yInverse == nil {
		a.y = a.random(width - 1)
		a.yInverse = new(big.Int).ModInverse(a.y.SetBit(a.y, 0, 1), new(big.Int).Mul(a.m, r))
	}
	return a
}

// random returns a number of exactly that width. It is uniform, unlike those of package
// fuzz, so that no lane carries but the one aimed at.
func (a *aimer) random(width int) *big.Int {
	limbs := make([]uint64, nat.Limbs(width))
	for i := range limbs {
		limbs[i] = a.source.Uint64()
	}
	x := lowBits(testkit.FromLimbs(limbs), width)
	return x.SetBit(x, width-1, 1)
}

// lanes returns the range of lanes to aim at. Column 0 has one term, so it hands nothing
// on, and lanes 0 and 1 of a low half never carry. Neither does the top digit of a high
// half. The looped kernel's moduli are a digit short, which bounds the root of a square.
func (a *aimer) lanes(s site) (first, end int) {
	used := (a.m.BitLen() + 2) / ifma.DigitBits
	switch s {
	case result, highProduct:
		return 0, used - 1
	case lowSquare:
		return 2, used
	}
	return 2, a.n
}

// aim returns a product in which the lane carries at the site, and which has the given
// digits there from that lane up.
func (a *aimer) aim(t *testing.T, s site, lane int, digits []uint64) product {
	width := a.rBits
	if s == result || s == highProduct {
		width = a.m.BitLen() - 2
	}
	for range 100 { // in a low lane, the column below may have nothing to hand on
		target := a.digits(a.random(width))
		copy(target[lane:], digits)
		p := a.product(a.solve(s, fromDigits(target)))
		if a.laneHolds(s, p, lane) == 1<<ifma.DigitBits {
			return p
		}
	}
	t.Fatalf("found no operands that carry out of lane %d", lane)
	return product{}
}

// solve returns factors that give the target at the site, and that the package allows.
func (a *aimer) solve(s site, target *big.Int) (x, y *big.Int) {
	x = new(big.Int)
	switch s {
	case lowProduct:
		x = lowBits(x.Mul(target, a.yInverse), a.rBits)
	case lowSquare:
		x = smallRoot(target, a.m.BitLen()+2)
		return x, x
	case highProduct: // x*y is within y of target*R + R/2
		x.SetBit(x.Lsh(target, uint(a.rBits)), a.rBits-1, 1)
		x.Quo(x, a.y)
	case quotient: // x*y = -q*m mod R
		x = lowBits(x.Neg(x.Mul(target, a.m)), a.rBits)
		x = lowBits(x.Mul(x, a.yInverse), a.rBits)
	case result:
		// x*y = target*R mod m. As x < m and y < R/8, z is below m + m/8, and so is not target + m.
		x = testkit.Mul(x.Lsh(target, uint(a.rBits)), a.yInverse, a.m)
	}
	return x, a.y
}

// smallRoot returns an x < 2^(width-2) whose square is t modulo 2^width, once the low
// three bits of t are set to 001.
func smallRoot(t *big.Int, width int) *big.Int {
	t = new(big.Int).Rsh(t, 3)
	t.SetBit(t.Lsh(t, 3), 0, 1)

	// Newton's step r = r*(3 - t*r*r)/2 takes t*r*r = 1 from k bits to 2k-2.
	r := big.NewInt(1)
	for k := 3; k < width; {
		k = min(2*k-2, width)
		e := new(big.Int).Mul(r, r)
		e.Sub(big.NewInt(3), e.Mul(e, lowBits(t, k+1)))
		r = lowBits(e.Mul(r, lowBits(e.Rsh(e, 1), k)), k)
	}

	// The four roots are ±t*r modulo 2^(width-1).
	x := lowBits(r.Mul(r, t), width-1)
	if x.Bit(width-2) == 1 {
		return lowBits(x.Neg(x), width-1)
	}
	return x
}

// product works out q and z with math/big.
func (a *aimer) product(x, y *big.Int) product {
	t := new(big.Int).Mul(x, y)
	q := lowBits(new(big.Int).Mul(lowBits(t, a.rBits), a.factor), a.rBits)
	t.Add(t, new(big.Int).Mul(q, a.m))
	return product{a.digits(x), a.digits(y), a.digits(q), a.digits(t.Rsh(t, uint(a.rBits))), a.consts}
}

// laneHolds returns what the lane holds at the site, just before the ripple.
func (a *aimer) laneHolds(s site, p product, lane int) uint64 {
	sum := func(c int) uint64 { return column(p.x, p.y, c) }
	switch s {
	case highProduct:
		lane += a.n
	case quotient:
		low := a.digits(lowBits(new(big.Int).Mul(fromDigits(p.x), fromDigits(p.y)), a.rBits))
		sum = func(c int) uint64 { return column(low, a.digits(a.factor), c) }
	case result:
		lane += a.n
		sum = func(c int) uint64 {
			t := column(p.x, p.y, c)
			if a.n >= settlesProductFrom {
				t = nat.Window(testkit.Limbs(new(big.Int).Mul(fromDigits(p.x), fromDigits(p.y)), 2*a.n), ifma.DigitBits*c) & digitMask
			}
			if c == a.n-1 {
				t += digitMask // the carry into z is rounded up
			}
			return t + column(p.q, a.digits(a.m), c)
		}
	}
	return sum(lane)&digitMask + sum(lane-1)>>ifma.DigitBits
}

// column sums the low halves of x[i]*y[j] for i+j = c, and the high halves for i+j = c-1.
func column(x, y []uint64, c int) (sum uint64) {
	for i := range x {
		if j := c - i; 0 <= j && j < len(y) {
			sum += x[i] * y[j] & digitMask
		}
		if j := c - 1 - i; 0 <= j && j < len(y) {
			hi, _ := bits.Mul64(x[i]<<(64-ifma.DigitBits), y[j])
			sum += hi
		}
	}
	return sum
}

func (k modulus) digits(x *big.Int) []uint64 {
	z := make([]uint64, ifma.Size(k.n))
	ifma.ToDigits(z, testkit.Limbs(x, k.n))
	return z
}

func fromDigits(x []uint64) *big.Int {
	if len(x) == 1 {
		return testkit.Big(x[0])
	}
	half := len(x) / 2
	z := fromDigits(x[half:])
	return z.Add(z.Lsh(z, uint(ifma.DigitBits*half)), fromDigits(x[:half]))
}

// lowBits returns x mod 2^width. x may be negative.
func lowBits(x *big.Int, width int) *big.Int {
	mask := new(big.Int).Lsh(big.NewInt(1), uint(width))
	return mask.And(x, mask.Sub(mask, big.NewInt(1)))
}
