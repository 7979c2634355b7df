package inverse

import (
	"cmp"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/intpool"
)

var (
	errNotPrime = errs.OfKind(&errs.ErrNotPrime, "x^(m-2) is not the inverse of x: the modulus is not prime")
	errWrongPhi = errs.OfKind(&errs.ErrArgument, "x^(phi-1) is not the inverse of x: phi is not the totient of the modulus")
	errPhi      = errs.OfKind(&errs.ErrArgument, "phi must be positive")
)

// InverseFermat returns 1/x as x^(m-2), for a prime m. It checks the result, so
// a composite m gives the right value or an error that wraps prime.ErrNotPrime.
func (m *Modulus64) InverseFermat(x uint64) (uint64, error) {
	return m.byPower(x, max(m.Value(), 2)-2, errNotPrime)
}

// InverseEuler returns 1/x as x^(phi-1), where phi is Euler's totient of m. It
// checks the result, so a wrong phi gives the right value or an error.
func (m *Modulus64) InverseEuler(x, phi uint64) (uint64, error) {
	if phi == 0 {
		return 0, errPhi
	}
	return m.byPower(x, phi-1, errWrongPhi)
}

// byPower returns x^e if that is 1/x. If not, the fault is x's or else claim.
func (m *Modulus64) byPower(x, e uint64, claim error) (uint64, error) {
	if err := m.ring().Err(); err != nil {
		return 0, err
	}
	z := m.ring().Exp(x, []uint64{e})
	if m.Mul(z, x) == m.Reduce(1) {
		return z, nil
	}
	_, err := m.Inverse(x)
	return 0, cmp.Or(err, claim)
}

// InverseFermat sets z = 1/x, as [Modulus64.InverseFermat] does.
func (m *Modulus256) InverseFermat(z, x *uint256.Int) error {
	var e uint256.Int
	return m.byPower(z, x, e.SubUint64(&m.ring().M, 2), errNotPrime)
}

// InverseEuler sets z = 1/x, as [Modulus64.InverseEuler] does.
func (m *Modulus256) InverseEuler(z, x, phi *uint256.Int) error {
	if phi == nil || phi.IsZero() {
		return errPhi
	}
	var e uint256.Int
	return m.byPower(z, x, e.SubUint64(phi, 1), errWrongPhi)
}

func (m *Modulus256) byPower(z, x, e *uint256.Int, claim error) error {
	if err := cmp.Or(m.ring().Err(), args.NotNil(z, x)); err != nil {
		return err
	}
	var power, product, one uint256.Int
	m.ring().Exp(&power, x, e[:])
	m.Mul(&product, &power, x)
	m.Reduce(&one, one.SetOne())
	if product != one {
		return cmp.Or(m.Inverse(&power, x), claim)
	}
	*z = power
	return nil
}

// InverseFermat sets z = 1/x, as [Modulus64.InverseFermat] does.
func (m *Modulus) InverseFermat(z, x *big.Int) error {
	return m.byPower(z, x, m.ring().Int, 2, errNotPrime)
}

// InverseEuler sets z = 1/x, as [Modulus64.InverseEuler] does.
func (m *Modulus) InverseEuler(z, x, phi *big.Int) error {
	if phi == nil || phi.Sign() <= 0 {
		return errPhi
	}
	return m.byPower(z, x, phi, 1, errWrongPhi)
}

// byPower tries the exponent n - less.
func (m *Modulus) byPower(z, x, n *big.Int, less int64, claim error) error {
	if err := cmp.Or(m.ring().Err, args.NotNil(z, x)); err != nil {
		return err
	}
	t := intpool.Get()
	defer t.Put()
	power, product, one := &t[0], &t[1], &t[2]
	m.ring().ExpBig(power, x, t[1].Sub(n, t[2].SetInt64(less)))
	m.Mul(product, power, x)
	m.Reduce(one, one.SetInt64(1))
	if product.Cmp(one) != 0 {
		return cmp.Or(m.Inverse(power, x), claim)
	}
	z.Set(power)
	return nil
}
