package factoring

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A smoothSearch is Pollard's p-1 method, which finds p if p-1 has only small primes. It
// can be taken up again with a higher bound, and modulo any factor of the number.
type smoothSearch struct {
	base, power *big.Int // power is base raised to the primes up to bound; both start nil, for 3
	bound       uint64
}

const (
	// maxSmoothBound is the highest bound, which stays within the range of primality.UpTo.
	maxSmoothBound = 1 << 31
	// The exponent holds the greatest power of each prime below maxSmoothPower, and at least the
	// prime itself. It holds 2^smoothTwos, as primes made for number-theoretic transforms have
	// that many twos in p-1.
	maxSmoothPower, smoothTwos = 1 << 20, 64
	// primesPerGCD is how many primes go into the exponent between two gcds. It makes the gcds
	// and the exponentiations' set-up about 1% of the work.
	primesPerGCD = 512
)

// extend continues the search up to a higher bound, and returns a proper factor of n, or nil.
func (s *smoothSearch) extend(n *big.Int, bound uint64, stop cancel.Signal) *big.Int {
	if bound <= s.bound {
		return nil
	}
	var primes []uint64
	for p := range primality.UpTo(bound) {
		if p <= s.bound {
			continue
		}
		for power := p; power == p || power < maxSmoothPower; power *= p {
			primes = append(primes, p)
		}
		for p == 2 && len(primes) < smoothTwos {
			primes = append(primes, p)
		}
		if len(primes) >= primesPerGCD {
			if d, ended := s.raise(n, primes, stop); ended {
				return d
			}
			primes = primes[:0]
		}
	}
	d, ended := s.raise(n, primes, stop)
	if !ended {
		s.bound = bound
	}
	return d
}

// raise raises s.power to the product of the primes, and looks for a factor of n in s.power - 1.
// ended reports that extend must go no further: there is a proper factor, or the search was
// stopped, or it found all the primes of n at once.
func (s *smoothSearch) raise(n *big.Int, primes []uint64, stop cancel.Signal) (factor *big.Int, ended bool) {
	s.base = cmp.Or(s.base, big.NewInt(3))
	x := cmp.Or(s.power, s.base)
	step := func(primes ...uint64) (power, shared *big.Int) {
		words := []*big.Int{}
		for pair := range slices.Chunk(primes, 2) {
			words = append(words, new(big.Int).SetUint64(productOf(pair)))
		}
		power = new(big.Int)
		modbig.ExpBig(power, x, long.Product(words, stop), n, stop)
		return power, factors.GCD(new(big.Int).Sub(power, big.NewInt(1)), n, stop)
	}
	power, d := step(primes...)
	switch {
	case stop.Stopped():
		return nil, true
	case d.BitLen() == 1:
		s.power = power
		return nil, false
	case d.Cmp(n) != 0:
		return d, true
	}
	// All the factors of n came at once. One prime at a time may tell them apart.
	for _, p := range primes {
		power, d := step(p)
		switch {
		case stop.Stopped():
			return nil, true
		case d.Cmp(n) == 0:
			// p is the last prime that every factor needs. Start again from base^p, so that the
			// next run ends at another prime, which may tell them apart.
			base := new(big.Int)
			modbig.ExpBig(base, s.base, new(big.Int).SetUint64(p), n, stop)
			*s = smoothSearch{base: base}
			return nil, true
		case d.BitLen() > 1:
			return d, true
		}
		x = power
	}
	return nil, true
}

func productOf(xs []uint64) uint64 {
	product := uint64(1)
	for _, x := range xs {
		product *= x
	}
	return product
}
