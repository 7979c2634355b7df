// Package modexp computes x^e mod m, for every modulus from 1 up.
//
// Most programs need one of four ways:
//
//   - [Big] raises public numbers in one call, and [Uint64] and [Uint256] do so
//     for fixed widths. Go further only if the numbers are secret, or the powers many.
//   - [New] prepares a modulus once, which pays for short exponents and for products.
//     So do [New64] and [New256]. If the base is fixed too, go on to [Modulus.NewFixedBase];
//     for a product of powers, to [Modulus.MultiExp]; with known factors, to [NewFactored].
//   - [Modulus.ExpConstTime] is for a secret base or exponent. If the modulus is secret
//     too, go on to [NewConstTime]; for an RSA key, to [NewCRTConstTime]; and for secrets
//     that are also added or compared, to package consttime.
//   - [Batch] runs many independent powers on all cores and vector lanes, and can be
//     stopped. For secrets, go on to [BatchConstTime] or [BatchCRTConstTime]; for single
//     words, to [Batch64].
//
// To speed up code that is written on math/big, use package compat instead.
//
// A prepared modulus is safe for concurrent use, and also has the sums, products and
// inverses of packages mulmod and inverse. The rules of package mulmod hold here too.
//
// 0^0 is 1. A negative exponent raises the inverse of x; if there is none, the
// error wraps [inverse.ErrNoInverse].
//
// A function that takes a context returns within about 100 ms of its end, whatever
// the size of the numbers. If the context ended before the work did, it returns the
// context's error. A batch also takes the time to hand back each job, which is
// some tens of milliseconds for a million.
package modexp

import (
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
)

// Uint64 returns x^e mod m. It never allocates.
func Uint64(x, e, m uint64) (uint64, error) {
	if m == 0 {
		return 0, errs.ErrZeroModulus
	}
	return mod64.Exp(x, []uint64{e}, m), nil
}

// Uint256 sets z = x^e mod m. It never allocates.
func Uint256(z, x, e, m *uint256.Int) error {
	if err := args.Uint256(m, z, x, e); err != nil {
		return err
	}
	p := plan.Choose(plan.ShapeOf256(m, kernel.None))
	var buf [256]uint64
	var t uint256.Int
	scratch, limbs := arena.On(buf[:]), nat.Trim(m[:])
	modbig.Exp(&p, t[:len(limbs)], x[:], e[:], limbs, &scratch)
	*z = t
	return nil
}

// Big sets z = x^e mod m.
func Big(z, x, e, m *big.Int) error { return bigUntil(z, x, e, m, nil) }

// bigUntil is Big, and obeys stop. Once stopped, neither z nor the
// error means anything.
func bigUntil(z, x, e, m *big.Int, stop cancel.Signal) error {
	if err := args.Big(m, z, x, e); err != nil {
		return err
	}
	if shared := bigexp.Exp(z, x, e, m, stop); shared != nil {
		return &inverse.NoInverseError{GCD: shared, Index: -1}
	}
	return nil
}
