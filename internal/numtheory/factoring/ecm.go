package factoring

// This file is Lenstra's elliptic-curve method, in the form of Montgomery, "Speeding the
// Pollard and elliptic curve methods of factorization", with one curve in each lane.

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A point lies on the curve By² = x³ + Ax² + x. Only its first coordinate is kept, as the
// fraction x/z, so it stands for its negative too. It is the zero of the group modulo a prime p
// if p divides z.
//
// The lanes leave sums unreduced, so the operands of a sum must be results of products, and a
// sum may only go into a product. Here x and z are always results of products, and plus and
// minus go only into products.
type point struct {
	x, z        []uint64
	plus, minus []uint64 // x+z and x-z
}

// curves is one elliptic curve modulo n in each lane.
type curves struct {
	*oddmod.Lanes
	n          *big.Int
	a24        []uint64 // (A+2)/4
	s, t, u, v []uint64 // scratch
}

// tryCurves runs one curve in each lane, numbered from first up. It returns a proper factor of n
// if a curve found one, or else n if a curve found all its primes at once, or else nil.
func tryCurves(n *big.Int, first uint64, p *plan, stop cancel.Signal) *big.Int {
	c := curves{Lanes: oddmod.NewLanes(n, stop), n: n}
	defer c.Close()
	c.s, c.t, c.u, c.v = c.Take(1), c.Take(1), c.Take(1), c.Take(1)
	q, d := c.start(first)
	if d != nil {
		return d
	}
	q = c.firstStage(q, p)
	if d := c.shared(q.z); d != nil || c.Stopped() {
		return d
	}
	return c.shared(c.secondStage(q, p))
}

// firstSigma is the parameter σ of curve number 0. Some smaller values give no curve in Suyama's
// formulas, and all from it up do.
const firstSigma = 6

// start sets up Suyama's curves, whose groups have orders that 12 divides, and returns a
// point on each. If that takes an inverse that does not exist, it returns the gcd instead.
func (c *curves) start(first uint64) (*point, *big.Int) {
	cube := func(x *big.Int) *big.Int { return new(big.Int).Mul(x, new(big.Int).Mul(x, x)) }
	var xs, zs, a24s []*big.Int
	for lane := range uint64(c.Lanes.Lanes()) {
		// With u = σ²-5 and v = 4σ, the point is u³/v³, and a24 is (v-u)³(3u+v)/(16u³v).
		sigma := new(big.Int).SetUint64(firstSigma + first + lane)
		u, v := new(big.Int).Mul(sigma, sigma), new(big.Int).Lsh(sigma, 2)
		u.Sub(u, big.NewInt(5))
		x, above := cube(u), cube(new(big.Int).Sub(v, u))
		above.Mul(above, u.Add(u.Mul(u, big.NewInt(3)), v))
		below := new(big.Int).Mul(x, v)
		if !modbig.InverseBig(below, below.Lsh(below, 4), c.n, c.Stop) {
			return nil, below
		}
		xs, zs, a24s = append(xs, x), append(zs, cube(v)), append(a24s, above.Mul(above, below))
	}
	c.a24 = c.ResidueOf(a24s...)
	q := &point{c.ResidueOf(xs...), c.ResidueOf(zs...), c.Take(1), c.Take(1)}
	c.SumAndDifference(q.plus, q.minus, q.x, q.z)
	return q, nil
}

// shared takes the gcd of n with each lane of x. It returns one that is a proper factor, or else
// n if one is n, or else nil.
func (c *curves) shared(x []uint64) (found *big.Int) {
	for _, lane := range c.Ints(x) {
		if d := factors.GCD(lane, c.n, c.Stop); d.BitLen() > 1 {
			if found = d; d.Cmp(c.n) != 0 {
				break
			}
		}
	}
	return found
}

func (c *curves) newPoint() *point { return &point{c.Take(1), c.Take(1), c.Take(1), c.Take(1)} }

func (z *point) set(p *point) *point {
	copy(z.x, p.x)
	copy(z.z, p.z)
	copy(z.plus, p.plus)
	copy(z.minus, p.minus)
	return z
}

// double sets z = 2p, and returns z.
func (c *curves) double(z, p *point) *point {
	c.MulTwo(c.u, p.plus, p.plus, c.v, p.minus, p.minus)
	c.SumAndDifference(c.s, c.t, c.u, c.v) // t is 4xz
	c.MulTwo(z.x, c.u, c.v, c.s, c.t, c.a24)
	c.SumAndDifference(c.u, z.z, c.s, c.v) // the difference is not needed, and must not fall on an input
	c.Mul(z.z, c.t, c.u)
	c.SumAndDifference(z.plus, z.minus, z.x, z.z)
	return z
}

// add sets z = p+q. On entry z must hold p-q, without which a sum cannot be found from x/z
// alone.
func (c *curves) add(z, p, q *point) {
	c.MulTwo(c.u, p.minus, q.plus, c.v, p.plus, q.minus)
	c.SumAndDifference(c.s, c.t, c.u, c.v)
	c.MulTwo(c.s, c.s, c.s, c.t, c.t, c.t)
	z.x, z.z = z.z, z.x
	c.MulTwo(z.x, z.x, c.s, z.z, z.z, c.t)
	c.SumAndDifference(z.plus, z.minus, z.x, z.z)
}

// firstStage returns q times the greatest power up to b1 of every prime, where b1 is the bound
// that the plan was made for. It overwrites q.
func (c *curves) firstStage(q *point, p *plan) *point {
	for range p.doublings {
		c.double(q, q)
	}
	a, b := c.newPoint(), c.newPoint()
	for i, steps := range p.chains {
		if c.Stop.StoppedAt(i) {
			break
		}
		// q is the difference of a and b throughout.
		c.double(a, q)
		b.set(q)
		for ; steps > 1; steps >>= 1 {
			if steps&1 == 1 {
				a, b = b, a
			}
			c.add(q, a, b)
			b, q = q, b
		}
		c.add(q, a, b)
	}
	return q
}

// giantsAtOnce is how many giant steps the second stage holds at once, which bounds its memory.
// Each such block costs one more product for each baby step.
const giantsAtOnce = 64

// secondStage returns a product that a prime factor of n divides if, modulo that factor, the
// order of q is a prime from b1 to b2. If the order is i*stride ± j, the giant step i*stride*q
// and the baby step j*q have the same x/z. Once they are brought to a common z, a subtraction
// compares them.
func (c *curves) secondStage(q *point, p *plan) []uint64 {
	babies, stride := c.babySteps(q, p)
	babyZ, giantZ, left, right := c.Take(1), c.Take(1), c.Take(1), c.Take(1)
	c.One(babyZ)
	c.One(left)
	c.One(right)
	c.shareZ(babies, babyZ)

	giants, scaled := c.newFractions(min(giantsAtOnce, len(p.pairs))), c.newFractions(len(babies))
	giant, next := c.newPoint().set(stride), c.double(c.newPoint(), stride)
	gaps, waiting := [2][]uint64{c.Take(1), c.Take(1)}, 0 // differences go into the products in twos
	for block := range slices.Chunk(p.pairs, giantsAtOnce) {
		if c.Stopped() {
			break
		}
		for _, g := range giants[:len(block)] {
			g.set(giant)
			c.add(giant, next, stride)
			giant, next = next, giant
		}
		// Bring the giants and the babies to one denominator, giantZ*babyZ.
		c.One(giantZ)
		c.shareZ(giants[:len(block)], giantZ)
		for k, baby := range babies {
			c.Mul(scaled[k].x, baby.x, giantZ)
		}
		for i, set := range block {
			c.Mul(giants[i].x, giants[i].x, babyZ)
			for at, word := range set {
				for ; word != 0; word &= word - 1 {
					c.SumAndDifference(c.s, gaps[waiting], giants[i].x, scaled[64*at+bits.TrailingZeros64(word)].x)
					if waiting ^= 1; waiting == 0 {
						c.MulTwo(left, left, gaps[0], right, right, gaps[1])
					}
				}
			}
		}
	}
	c.Mul(left, left, right)
	if waiting == 1 {
		c.Mul(left, left, gaps[0])
	}
	return left
}

// A fraction is the x/z of a point that will only be compared, and so needs no x+z or x-z.
type fraction struct{ x, z []uint64 }

func (f fraction) set(p *point) {
	copy(f.x, p.x)
	copy(f.z, p.z)
}

func (c *curves) newFractions(count int) []fraction {
	fs := make([]fraction, count)
	for i := range fs {
		fs[i] = fraction{c.Take(1), c.Take(1)}
	}
	return fs
}

// babySteps returns j*q for each j in p.babies, and p.stride*q. The stride is twice an odd
// number, so the walk through the odd multiples of q ends at half of it.
func (c *curves) babySteps(q *point, p *plan) (babies []fraction, stride *point) {
	babies = c.newFractions(len(p.babies))
	before, current, two := c.newPoint().set(q), c.newPoint().set(q), c.double(c.newPoint(), q) // -1, 1 and 2 times q
	for j, k := uint64(1), 0; j < p.stride/2; j += 2 {
		if k < len(babies) && p.babies[k] == j {
			babies[k].set(current)
			k++
		}
		c.add(before, current, two)
		before, current = current, before
	}
	return babies, c.double(current, current)
}

// shareZ brings the fractions to a common denominator without an inverse, by multiplying each x
// by every other z. product is 1 on entry, and receives that denominator.
func (c *curves) shareZ(fs []fraction, product []uint64) {
	for _, f := range fs {
		c.Mul(f.x, f.x, product)
		c.Mul(product, product, f.z)
	}
	c.One(c.u)
	for _, f := range slices.Backward(fs) {
		c.Mul(f.x, f.x, c.u)
		c.Mul(c.u, c.u, f.z)
	}
}
