package mod64

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

// ConstTime returns the result of op on x and y in constant time, and whether that exists.
func (w *Modulus) ConstTime(op modsecret.Operation, x, y uint64) (z uint64, found bool, err error) {
	if err := w.Err(); err != nil {
		return 0, false, err
	}
	if w.general != nil {
		limbs := []uint64{0}
		found, err = w.general.Secret.Limbs(op, limbs, []uint64{x}, []uint64{y})
		return limbs[0], found, err
	}
	if op == modsecret.Invert {
		z, found = w.inverseConstTime(x)
		return z, found, nil
	}
	secret.RunWord(func() {
		odd, low := w.odd.Mul(w.odd.Mul(x, w.rr), y), x*y
		if op == modsecret.Raise {
			odd, low = w.odd.PowerConstTime(x, y, w.rr)
		}
		z = w.join(odd, low)
	})
	return z, true, nil
}

func (w *Modulus) inverseConstTime(x uint64) (z uint64, found bool) {
	secret.Run(func(a *arena.Arena) {
		t := []uint64{w.odd.Reduce(0, w.odd.Mul(x, w.rr))}
		exists := gcd.InverseConstTime(t, t, []uint64{w.odd.M}, w.Plan.Bits, a)
		if w.twos > 0 {
			exists &= nat.Choice(x & 1)
		}
		if found = secret.Reveal(exists); found {
			z = w.join(t[0], nat.WordInverse(x))
		}
	})
	return z, found
}
