package binomial

// This file finds coefficients modulo p^e with no table of that size.
//
// Let F(n) be the product of the numbers up to n that p does not divide. Without its factors p, n! is
// the product of F(n/p^i) over all i. F(n) is ±F(n mod p^e), so each factor depends only on a
// window of e digits of n in base p. Granville, "Arithmetic properties of binomial coefficients",
// shows that the signs in C(n, k) multiply to that of the carries into the places from e up.
//
// Write a window as q*p + r, and let P(r, x) = (x+1)(x+2)...(x+r). Then F is P(r, q*p) times the
// product of H(i) = P(p-1, i*p) over i < q. As p divides x, only e terms of P matter. The
// logarithm of H is then a polynomial in i whose e-th differences are 0, so by Newton's series
// that product is the one of D(j)^C(q, j+1) over j < e, where D(j) is the j-th repeated quotient
// of H at 0. So all the windows together just sum up e exponents.

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
)

// byWindows returns C(n, k) modulo a power of a prime below 2^32, for 0 <= k <= n, or any
// number once stopped. It takes about p*e short products, and 3e long ones for each digit of k.
func byWindows(n, k *big.Int, power factors.Power, stop cancel.Signal) *big.Int {
	p := uint32(power.Base.Uint64())
	// Past those of k, the digits of n and n-k agree once the carries end, which is within e
	// places if the result is not 0. The windows that start there reach e places further.
	places := int(float64(k.BitLen())/math.Log2(float64(p))) + 2 + 2*power.Exp
	nDigits, kDigits, rest := digitsOf(n, p, places, stop), digitsOf(k, p, places, stop), make([]uint32, places)
	var carriedInto []int
	for i, carry := 0, uint32(0); i < places; i++ {
		taken := kDigits[i] + carry
		if rest[i], carry = nDigits[i]-taken, 0; nDigits[i] < taken {
			rest[i], carry, carriedInto = rest[i]+p, 1, append(carriedInto, i+1)
		}
		if len(carriedInto) == power.Exp || stop.StoppedAt(i) {
			return new(big.Int)
		}
	}
	power.Exp -= len(carriedInto) // by Kummer, each carry is a factor p

	var windows []window
	for i := 0; i < places && !stop.StoppedAt(i); i++ {
		end := min(i+power.Exp, places)
		if slices.Max(kDigits[i:end]) > 0 || !slices.Equal(nDigits[i:end], rest[i:end]) {
			windows = append(windows, window{int32(i), 0}, window{int32(i), 1}, window{int32(i), 2})
		}
	}
	z := quotientOfWindows(windows, [3][]uint32{nDigits, kDigits, rest}, power, stop)
	// The product of all units is -1, but 1 modulo 8 and higher powers of two.
	if low, _ := slices.BinarySearch(carriedInto, power.Exp); (len(carriedInto)-low)%2 == 1 && (p != 2 || power.Exp < 3) {
		z.Sub(power.Value(stop), z)
	}
	return long.Mul(z, z, long.Pow(power.Base, uint64(len(carriedInto)), stop), stop)
}

// digitsOf returns the lowest digits of x in base p, lowest first. It splits by halves.
func digitsOf(x *big.Int, p uint32, places int, stop cancel.Signal) []uint32 {
	digits := make([]uint32, places)
	powers := []*big.Int{fromWord(uint64(p))} // p^(2^level)
	for 1<<(len(powers)-1) < places {
		last := powers[len(powers)-1]
		powers = append(powers, long.Mul(new(big.Int), last, last, stop))
	}
	var split func(x *big.Int, at, level int)
	split = func(x *big.Int, at, level int) {
		switch {
		case at >= places || x.Sign() == 0 || stop.Stopped():
		case level == 0:
			digits[at] = uint32(x.Uint64())
		default:
			var high, low big.Int
			long.QuoRem(&high, &low, x, powers[level-1], stop)
			split(&low, at, level-1)
			split(&high, at+1<<(level-1), level-1)
		}
	}
	split(long.Mod(new(big.Int), x, powers[len(powers)-1], stop), 0, len(powers)-1)
	return digits
}

// A window is the e digits from some place up of one of n, k and n-k. It is small, as there may
// be millions.
type window struct {
	place  int32
	number uint8 // 0 for n, which is in the numerator
}

// quotientOfWindows returns the quotient of their values of F.
func quotientOfWindows(windows []window, numbers [3][]uint32, power factors.Power, stop cancel.Signal) *big.Int {
	mod, p, e := units.Mod{M: power.Value(stop), Stop: stop}, power.Base, power.Exp
	// j! * C(q, j) needs no division. Modulo φ * e!, it still tells C(q, j) modulo φ.
	exponent := units.Mod{M: power.Phi(stop), Stop: stop}
	terms := []*big.Int{exponent.M}
	for j := range e {
		terms = append(terms, big.NewInt(int64(j+1)))
	}
	scaled := units.Mod{M: long.Product(terms, stop), Stop: stop}

	sides, sums := [2]*big.Int{big.NewInt(1), big.NewInt(1)}, make([]big.Int, e)
	rising := risingProduct{mod: mod, terms: e, coefficients: []*big.Int{big.NewInt(1)}}
	digitsIn := func(w window) []uint32 { return numbers[w.number][w.place:min(int(w.place)+e, len(numbers[0]))] }
	cancel.SortFunc(windows, func(a, b window) int { return cmp.Compare(digitsIn(a)[0], digitsIn(b)[0]) }, stop)
	for _, w := range windows {
		digits, side, q, digit := digitsIn(w), min(int(w.number), 1), new(big.Int), new(big.Int)
		for i := len(digits) - 1; i > 0 && !stop.StoppedAt(i); i-- {
			q.Add(q.Mul(q, p), digit.SetUint64(uint64(digits[i])))
		}
		rising.extendTo(uint64(digits[0]))
		sides[side] = mod.Mul(sides[side], rising.at(new(big.Int).Mul(q, p)))
		falling := big.NewInt(int64(1 - 2*side))
		for j := 0; j < e && q.Sign() > 0 && !stop.Stopped(); j, q = j+1, units.MinusOne(q) {
			falling = scaled.Mul(falling, q)
			sums[j].Add(&sums[j], falling)
		}
		if stop.Stopped() {
			return new(big.Int)
		}
	}
	for j, factorial := 0, big.NewInt(1); j < e && !stop.Stopped(); j++ {
		long.Quo(&sums[j], &sums[j], factorial.Mul(factorial, terms[j+1]), stop)
	}
	// D(j) is the product of the H(i), each to the power that is its coefficient in (t-1)^j. So
	// putting t-1 for t in the polynomial of the sums turns exponents of D into those of H.
	rising.extendTo(p.Uint64() - 1)
	for i := 0; i < e && !stop.Stopped(); i++ {
		for j := e - 2; j >= i && !stop.StoppedAt(j); j-- {
			sums[j].Sub(&sums[j], &sums[j+1])
		}
		h := rising.at(new(big.Int).Mul(p, big.NewInt(int64(i))))
		sides[0] = mod.Mul(sides[0], mod.Exp(h, exponent.Reduce(&sums[i])))
	}
	return mod.Mul(sides[0], mod.Inverse(sides[1]))
}

// A risingProduct is the low terms of the polynomial P(r, x), for an r that only grows.
type risingProduct struct {
	mod          units.Mod
	terms        int
	r            uint64
	coefficients []*big.Int // lowest first, and not always reduced
}

func (p *risingProduct) extendTo(r uint64) {
	const stepsPerReduction = 16 // each adds up to 32 bits
	var factor, quotient big.Int
	for ; p.r < r && !p.mod.Stop.Stopped(); p.r++ {
		if len(p.coefficients) < p.terms {
			p.coefficients = append(p.coefficients, new(big.Int))
		}
		factor.SetUint64(p.r + 1)
		for i, c := range slices.Backward(p.coefficients) {
			c.Mul(c, &factor)
			if i > 0 {
				c.Add(c, p.coefficients[i-1])
			}
			if p.r%stepsPerReduction == 0 {
				quotient.QuoRem(c, p.mod.M, c)
			}
		}
	}
}

func (p *risingProduct) at(x *big.Int) *big.Int {
	sum := new(big.Int)
	for i := len(p.coefficients) - 1; i >= 0 && !p.mod.Stop.Stopped(); i-- {
		sum = p.mod.Mul(sum, x)
		sum.Add(sum, p.coefficients[i])
	}
	return sum
}
