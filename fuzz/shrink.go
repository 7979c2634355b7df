package fuzz

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"slices"
)

// A shrinker looks for a smaller case on which f also fails.
type shrinker struct {
	ctx     context.Context
	config  *Config
	f       Func
	best    []*big.Int
	verdict verdict
	tries   int
}

const maxTries = 20000

func (s *shrinker) done() bool { return s.tries >= maxTries || s.verdict.broken || s.ctx.Err() != nil }

// smaller orders cases by their total length, then by size and sign.
func smaller(a, b []*big.Int) bool {
	length := 0
	for i := range a {
		length += a[i].BitLen() - b[i].BitLen()
	}
	return cmp.Or(length, slices.CompareFunc(a, b, func(x, y *big.Int) int { return cmp.Or(x.CmpAbs(y), y.Sign()-x.Sign()) })) < 0
}

// try keeps a if it is a smaller failure.
func (s *shrinker) try(a []*big.Int) bool {
	if a == nil || s.done() || !smaller(a, s.best) || !s.config.admits(a) {
		return false
	}
	s.tries++
	v := s.config.judge(s.f, a, s.config.Op.oracle(a))
	if v.reason != "" {
		s.best, s.verdict = a, v
	}
	return v.reason != ""
}

func (s *shrinker) run(g *Generator) {
	// Many faults need operands that are related, which no edit of one keeps. A new
	// search among short moduli finds those.
	found := false
	for limit := 4; !found && limit < s.best[len(s.best)-1].BitLen(); limit += limit / 2 {
		for range 400 {
			found = s.try(s.config.next(g, limit)) || found
		}
	}
	for progress := true; progress && !s.done(); {
		progress = false
		for i := range slices.Backward(s.best) {
			for s.edit(i) {
				progress = true
			}
		}
	}
}

// edit tries smaller values for operand i, up to the first that fails too.
func (s *shrinker) edit(i int) bool {
	last := len(s.best) - 1
	for x := range simpler(s.best[i], s.best[last]) {
		a := slices.Clone(s.best)
		a[i] = x
		if s.try(a) {
			return true
		}
		if s.done() {
			break
		}
		if i == last && x.Sign() > 0 { // keep the others as far from the modulus as they were
			for j, y := range a[:last] {
				if gap := new(big.Int).Sub(y, s.best[last]); gap.BitLen() < y.BitLen() {
					a[j] = gap.Add(gap, x)
				}
			}
			if s.try(a) {
				return true
			}
		}
	}
	return false
}

// simpler yields numbers to put in place of x, the boldest first.
func simpler(x, m *big.Int) iter.Seq[*big.Int] {
	candidates := []*big.Int{new(big.Int).Abs(x)}
	for small := range int64(8) {
		candidates = append(candidates, big.NewInt(small), big.NewInt(-small))
	}
	if m.Sign() > 0 {
		candidates = append(candidates, new(big.Int).Rem(x, m))
	}
	for cut := x.BitLen() / 2; cut > 0; cut /= 2 {
		top := new(big.Int).Quo(x, powerOfTwo(cut))
		candidates = append(candidates, top, new(big.Int).SetBit(top, 0, x.Bit(0)), new(big.Int).Rem(x, powerOfTwo(x.BitLen()-cut)))
	}
	// Then the same length, with fewer bits set.
	for width := x.BitLen() / 2; width > 0 && width >= x.BitLen()/64; width /= 2 {
		for at := 0; at < x.BitLen(); at += width {
			part := new(big.Int).Rem(x, powerOfTwo(at+width))
			candidates = append(candidates, part.Sub(x, part.Sub(part, new(big.Int).Rem(x, powerOfTwo(at)))))
		}
	}
	return slices.Values(append(candidates, new(big.Int).Sub(x, big.NewInt(int64(x.Sign())))))
}
