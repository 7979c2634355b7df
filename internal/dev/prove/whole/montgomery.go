package whole

// This file is Montgomery's lemma, the one piece of number theory in the prover:
//
//	if k*m = -1 and q = w*k modulo 2^s, then w + q*m = 0 modulo 2^s.
//
// A reduction throws away low words, or never computes them, because that makes them 0.

import (
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// SetInverse adds the precondition that k*m = -1, modulo that many digits of m.
func (s *System) SetInverse(m, k *Number, digits int) {
	if sum := s.Example(k.Times(m).Plus(Const(1))); sum.TrailingZeroBits() < uint(digits*m.Bits) {
		term.Failf("no input is known that meets the precondition on the inverse")
	}
	m.inverse, m.precision = k, digits
}

// SetModulus says that q may be the quotient of a reduction modulo m. That is only a hint.
func (s *System) SetModulus(q, m *Number) { q.modulus = m }

// clearLowWords returns a sum equal to rest, which is what a result has besides a polynomial with the
// term weight*q*m. Each digit of q, or group of digits, accounts for the terms at its place. If they
// are congruent to a constant by the lemma, and too small to be anything else, they are that constant.
func (s *System) clearLowWords(rest term.Sum, q *Number, weight term.Weight) (cleared term.Sum) {
	unit := weight.Twos()
	atDigit := make([]term.Sum, len(q.Words))
	for _, t := range rest {
		if i := (t.Weight.Log2() - unit) / q.Bits; t.Value != term.One && 0 <= i && i < len(atDigit) {
			atDigit[i] = append(atDigit[i], t)
		} else {
			cleared = append(cleared, t)
		}
	}
	for i := 0; i < len(q.Words); {
		digits := min(q.modulus.precision, len(q.Words)-i)
		zero, ok := s.lemma(q.Words[i:i+digits], q.modulus)
		if !ok && digits > 1 {
			digits = 1
			zero, ok = s.lemma(q.Words[i:i+1], q.modulus)
		}
		var group term.Sum
		for _, terms := range atDigit[i : i+digits] {
			group = append(group, terms...)
		}
		if ok {
			scale := term.Weigh(int64(weight.Sign()), unit+i*q.Bits)
			unscale := term.Weigh(int64(weight.Sign()), -unit-i*q.Bits)
			if value, ok := s.onlyValue(group.Times(unscale), zero, digits*q.Bits); ok {
				group = term.Sum{{Value: term.One, Weight: value.Mul(scale)}}
			}
		}
		cleared, i = append(cleared, group...), i+digits
	}
	return s.g.Collect(cleared)
}

// lemma returns w + q*m, if it finds a w that makes that 0 modulo as many digits as q has. Those are
// at most the precision of the inverse.
func (s *System) lemma(digits []term.Value, m *Number) (zero term.Sum, ok bool) {
	q, k := term.Digits(digits, m.Bits), m.inverse.Sum()
	w := s.cofactors(q, m.inverse.Words[0])
	if r, left := s.g.Residue(q.Minus(s.g.Product(w, k)), len(digits)*m.Bits); r.Sign() != 0 || left != nil {
		return nil, false
	}
	for _, t := range w {
		if t.Weight.Twos() < 0 { // the lemma is about whole numbers
			return nil, false
		}
	}
	return w.Plus(s.g.Product(q, m.Sum()[:len(digits)])), true
}

// onlyValue returns the value of group, given a sum that is 0 modulo 2^bits, if just one is possible.
func (s *System) onlyValue(group, zero term.Sum, bits int) (value term.Weight, ok bool) {
	r, left := s.g.Residue(group.Plus(zero), bits)
	lo, hi := s.g.Bounds(group)
	value = lo.Add(r.Sub(lo).Mod(bits)) // the least that is congruent to r
	return value, left == nil && hi.Less(value.Add(term.Weigh(1, bits)))
}
