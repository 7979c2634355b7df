package dlog

// This file is Pollard's rho and kangaroo methods, with many walks and distinguished points,
// after van Oorschot and Wiener, "Parallel collision search with cryptanalytic applications".
//
// A walker stands at a^b * g^d. A step multiplies that by one of a few powers of g, which
// a hash of the place chooses, so walkers that have met stay together. Places with a rare kind of
// hash are recorded, and one that turns up again gives a relation a^(b1-b2) * g^(d1-d2) = 1. The
// methods differ only in where the walkers start, and in how far they jump.

import (
	"iter"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/numtheory/units"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

// maxJumpBits bounds a jump, so that the 4096 = 2^12 steps of a run add less than 2^63 to a
// distance, which is kept in a word. It is enough for searches of up to 2^96, which is past what
// can be finished.
const maxJumpBits = 51

// A search is one attempt by a herd of walkers to find a relation, among about size exponents.
type search struct {
	mod  units.Mod
	g, a *big.Int
	size *big.Int

	jumpBits int     // the jumps are uniform below 2^jumpBits
	length   float64 // it gives up after length*sqrt(size) steps of all walkers together
	start    func(walker int, random *rand.Rand) exponents
	// useful reports whether a relation ends the search.
	useful func(relation exponents) bool
}

// exponents stand for a^b * g^d.
type exponents struct {
	b int64
	d *big.Int
}

func (s *search) place(e exponents) *big.Int {
	return s.mod.Mul(s.mod.Exp(s.a, big.NewInt(e.b)), s.mod.Exp(s.g, e.d))
}

// run walks until it finds a useful relation, and returns that. It reports false if it is
// stopped, or has used up the search's length.
func (s *search) run() (relation exponents, found bool) {
	// The walks are the same on every call, so that times and results can be repeated.
	random := rand.New(rand.NewPCG(uint64(s.size.BitLen()), uint64(s.jumpBits)))
	var jumps [kernel.Jumps]uint64
	var factors [kernel.Jumps]*big.Int
	for i := range jumps {
		jumps[i] = 1 + random.Uint64N(1<<s.jumpBits)
		if i == 1 {
			jumps[1] = jumps[0] + 1 // so that they share no factor
		}
		factors[i] = s.mod.Exp(s.g, new(big.Int).SetUint64(jumps[i]))
	}
	h := newHerd(s.mod, &factors, &jumps, random)
	defer h.close()
	walkers, moved := make([]exponents, len(h.distances())), new(big.Int)
	restart := func(i int) {
		walkers[i] = s.start(i, random)
		h.put(i, s.place(walkers[i]))
	}
	for i := range walkers {
		restart(i)
	}

	seen := newRecords(s.size)
	size, _ := s.size.Float64()
	for left := s.length * math.Sqrt(size); left > 0 && !s.mod.Stop.Stopped(); {
		left -= float64(len(walkers) * h.run(seen.rare))
		hashes, distances := h.hashes(), h.distances()
		for i, hash := range hashes {
			// Distances are kept in words for as long as a run cannot make them overflow.
			if !seen.isRare(hash) && distances[i] < 1<<62 {
				continue
			}
			w := &walkers[i]
			w.d, distances[i] = new(big.Int).Add(w.d, moved.SetUint64(distances[i])), 0
			if !seen.isRare(hash) {
				continue
			}
			earlier, met := seen.places[hash]
			if !met {
				seen.add(hash, *w)
				continue
			}
			// Two places may have one hash, so the relation has to be checked.
			relation = exponents{w.b - earlier.b, new(big.Int).Sub(w.d, earlier.d)}
			if !units.IsOne(s.place(relation)) {
				continue
			}
			if s.useful(relation) {
				return relation, true
			}
			restart(i) // it would follow the other for ever
		}
	}
	return exponents{}, false
}

// givesLog reports whether the relation has a in it, and so tells its logarithm.
func (r exponents) givesLog() bool { return r.b != 0 }

// givesAnything reports whether the relation tells a logarithm, or a multiple of the order of g.
func (r exponents) givesAnything() bool { return r.b != 0 || r.d.Sign() != 0 }

// below returns a random number below n > 0 that is near enough to uniform.
func below(n *big.Int, random *rand.Rand) *big.Int {
	x := new(big.Int).SetUint64(random.Uint64())
	return x.Rsh(x.Mul(x, n), 64)
}

// byRho returns x with g^x = a by Pollard's rho method, where g has the prime order q, and a is
// a power of g. It takes 1.25*sqrt(q) steps on average, and returns nil only if it is stopped.
func byRho(mod units.Mod, g, a, q *big.Int) *big.Int {
	var starts int64
	exponent := units.Mod{M: q, Stop: mod.Stop}
	s := search{
		mod: mod, g: g, a: a, size: q, jumpBits: maxJumpBits, length: math.Inf(1),
		start: func(_ int, random *rand.Rand) exponents {
			starts++
			return exponents{starts, below(q, random)}
		},
		useful: exponents.givesLog,
	}
	r, found := s.run()
	if !found {
		return nil
	}
	return exponent.Mul(r.d, exponent.Inverse(big.NewInt(-r.b)))
}

// stages yields the sizes of a series of searches, and whether each is the last. They start at
// about the reach of byTable, and grow 64 times at each stage, up to last. A short logarithm is
// thus found in a time that suits its own length. The small stages also matter if the order of g
// is unknown and far below last: a large search records places so rarely that a walk could
// circle a small group without ever passing one.
func stages(last *big.Int) iter.Seq2[*big.Int, bool] {
	return func(yield func(size *big.Int, isLast bool) bool) {
		const step = 6
		for shift := max(last.BitLen()-tuning.LogTableBits, 0) / step * step; shift >= 0; shift -= step {
			if !yield(new(big.Int).Rsh(last, uint(shift)), shift == 0) {
				return
			}
		}
	}
}

// byKangaroos returns an x with g^x = a, which may be negative or past the bound, or nil. If
// there is one from 0 to the bound, it takes 2*sqrt(bound) steps on average. If exhaustive is
// set it misses that with a chance of about 2^-40, and otherwise one time in five.
func byKangaroos(mod units.Mod, g, a, bound *big.Int, exhaustive bool) *big.Int {
	r, found := runKangaroos(mod, g, a, bound, exhaustive, exponents.givesLog)
	if !found {
		return nil
	}
	return r.log()
}

// log returns the logarithm of a, from a relation in which b is 1 or -1.
func (r exponents) log() *big.Int { return new(big.Int).Mul(r.d, big.NewInt(-r.b)) }

// runKangaroos is the search of byKangaroos. It returns the first useful relation, in which b is
// 1, -1 or 0.
//
// Half of the n walkers are tame: they start at known powers of g, near the middle of the range.
// The others are wild, and start near a. The mean jump is n*sqrt(bound)/4, so the half that is
// behind catches up within 2*sqrt(bound) steps of all walkers together. From then on, each step
// hits the other half's tracks with a chance of about 1/sqrt(bound). Rounding the mean to a
// power of two changes either figure by up to 1.5 times.
func runKangaroos(mod units.Mod, g, a, bound *big.Int, exhaustive bool, useful func(exponents) bool) (exponents, bool) {
	for size, isLast := range stages(bound) {
		jumpBits := min(size.BitLen()/2+bits.Len(uint(countWalkers(mod.M)))-2, maxJumpBits)
		middle, spread := new(big.Int).Rsh(size, 1), twoTo(jumpBits+4)
		s := search{
			mod: mod, g: g, a: a, size: size, jumpBits: jumpBits, length: 3,
			start: func(walker int, random *rand.Rand) exponents {
				d := below(spread, random)
				if walker%2 == 0 {
					return exponents{0, d.Add(d, middle)}
				}
				return exponents{1, d}
			},
			useful: useful,
		}
		if isLast && exhaustive {
			s.length = 48
		}
		if r, found := s.run(); found || mod.Stop.Stopped() {
			return r, found
		}
	}
	return exponents{}, false
}

// multipleOfOrder returns a multiple of the order of g, from two walks that meet, or nil. It
// misses an order from 2^32 to reach with a chance of about 2^-40, as t steps all land on
// different places with a chance of exp(-t²/(2*order)).
func multipleOfOrder(mod units.Mod, g, reach *big.Int) *big.Int {
	for size, isLast := range stages(reach) {
		spread := new(big.Int).Lsh(size, 16)
		s := search{
			mod: mod, g: g, a: g, size: size, jumpBits: min(size.BitLen()+8, maxJumpBits), length: 2,
			start:  func(_ int, random *rand.Rand) exponents { return exponents{0, below(spread, random)} },
			useful: exponents.givesAnything,
		}
		if isLast {
			s.length = 8
		}
		if r, found := s.run(); found {
			return r.d.Abs(r.d)
		} else if mod.Stop.Stopped() {
			break
		}
	}
	return nil
}
