package ring

import (
	"bytes"
	"errors"
	"math/big"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/gcd"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/pow2"
	"github.com/modarith/modarith/internal/route"
)

var (
	errVariableTime error = &errs.CauseError{Kind: &errs.ErrUnsupported, After: ": the forced path is not constant time"}
	errEvenSecret         = errors.New("a secret modulus must be odd")
)

// Secure is a modulus prepared for constant-time work. Operands may have any
// length and value. It is never written once made.
type Secure struct {
	Ring
	Size int // in bytes
	bits int // m is below 2^bits
}

// SealedSecure is the definition of mulmod.SecretModulus. It holds a function, as
// package fmt would follow a pointer and print the secret.
type SealedSecure = sealed.Value[func() *Secure]

// OpenSecure returns what s holds. One that was never prepared is not Ready.
func OpenSecure(s *SealedSecure) *Secure {
	if get := *s.Open(); get != nil {
		return get()
	}
	return &neverPrepared
}

var neverPrepared Secure

// TrimSecret drops the leading zero bytes of m, and checks that it is odd. It
// reveals no more than that.
func TrimSecret(m []byte) ([]byte, error) {
	for len(m) > 0 && secret.Reveal(nat.Equal(uint64(m[0]), 0)) {
		m = m[1:]
	}
	switch {
	case len(m) == 0:
		return nil, errs.ErrZeroModulus
	case !secret.Reveal(nat.Choice(m[len(m)-1] & 1)):
		return nil, errEvenSecret
	}
	return m, nil
}

// NewSecret prepares m, from TrimSecret, in constant time.
func NewSecret(path route.Path, m []byte) (s Secure, err error) {
	if path == route.Auto {
		return s, errVariableTime
	}
	secret.Run(func(a *arena.Arena) {
		k := kernel.NewSecret(path, nat.FromBytes(m, a), len(m), a)
		s.kernel = k.Clone()
	})
	s.m, s.Size, s.bits = s.kernel.Value(), len(m), 8*len(m)
	return s, nil
}

// Widest returns the largest number of size bytes. A secret modulus takes the path
// that is chosen for it.
func Widest(size int) *big.Int { return new(big.Int).SetBytes(bytes.Repeat([]byte{0xff}, size)) }

// ExpOnceConstTime sets z = x^e mod m, for m from TrimSecret, with all its memory
// from the secret arena a.
func ExpOnceConstTime(path route.Path, z, x, e, m []byte, a *arena.Arena) {
	var s Secure
	s.m = nat.FromBytes(m, a)
	s.kernel = kernel.NewSecret(path, s.m, len(m), a)
	t := a.TakeDirty(len(s.m))
	s.apply(Raise, t, nat.FromBytes(x, a), nat.FromBytes(e, a), 8*len(e), a)
	nat.ToBytes(z, t)
}

// Ready returns an error unless s has a constant-time path.
func (s *Secure) Ready() error {
	switch {
	case s.Size == 0:
		return errs.ErrUnprepared
	case s.m == nil:
		return errVariableTime
	}
	return nil
}

// CheckOutput is Ready, and also checks that z is as long as the modulus.
func (s *Secure) CheckOutput(z []byte) error {
	if err := s.Ready(); err != nil {
		return err
	}
	return args.Output(z, s.Size)
}

// An Operation is one of the three constant-time operations.
type Operation uint8

// Multiply is x*y, Raise is x^y, and Invert is 1/x.
const (
	Multiply Operation = iota
	Raise
	Invert
)

// Bytes sets z, unless the result does not exist.
func (s *Secure) Bytes(op Operation, z, x, y []byte) (found bool, err error) {
	if err := s.CheckOutput(z); err != nil {
		return false, err
	}
	secret.Run(func(a *arena.Arena) {
		t := a.TakeDirty(len(s.m))
		if found = s.apply(op, t, nat.FromBytes(x, a), nat.FromBytes(y, a), 8*len(y), a); found {
			nat.ToBytes(z, t)
		}
	})
	return found, nil
}

// Limbs is Bytes on limbs. z has at least those of m.
func (s *Secure) Limbs(op Operation, z, x, y []uint64) (found bool, err error) {
	if err := s.Ready(); err != nil {
		return false, err
	}
	secret.Run(func(a *arena.Arena) {
		t := a.TakeDirty(len(s.m))
		if found = s.apply(op, t, x, y, 64*len(y), a); found {
			clear(z[copy(z, t):])
		}
	})
	return found, nil
}

func (s *Secure) apply(op Operation, z, x, y []uint64, yBits int, a *arena.Arena) bool {
	found, even := nat.Choice(1), a.TakeDirty(len(s.joiner))
	if s.twos > 0 {
		low := a.Copy(x, len(even))
		switch op {
		case Multiply:
			nat.Mul(even, low, y)
		case Raise:
			pow2.ExpConstTime(even, low, y, yBits, s.twos, a)
		case Invert:
			found = nat.Choice(low[0] & 1)
			nat.NegInverse(even, low)
			nat.Neg(even, even)
		}
	}
	if clear(z); s.kernel.Size() > 0 {
		c := s.kernel.Calc(a)
		t, u := c.Take(1), c.Take(1)
		c.EnterWide(t, x)
		switch op {
		case Multiply:
			c.EnterWide(u, y)
			c.Mul(t, t, u)
		case Raise:
			c.PowerConstTime(t, t, y, nil, yBits)
		case Invert:
		}
		if c.Leave(z, t); op == Invert {
			found &= gcd.InverseConstTime(z, z, c.Value(), s.bits-s.twos, a)
		}
	}
	s.join(z, even, a)
	return op != Invert || secret.Reveal(found)
}

// ConstTime returns the result of op, unless it does not exist.
func (w *Word) ConstTime(op Operation, x, y uint64) (z uint64, found bool, err error) {
	if err := w.Err(); err != nil {
		return 0, false, err
	}
	if w.other != nil {
		limbs := []uint64{0}
		found, err = w.other.Secure.Limbs(op, limbs, []uint64{x}, []uint64{y})
		return limbs[0], found, err
	}
	if op == Invert {
		z, found = w.inverseConstTime(x)
		return z, found, nil
	}
	secret.RunWord(func() {
		odd, even := w.Odd.Mul(w.Odd.Mul(x, w.RR), y), x*y
		if op == Raise {
			odd, even = w.Odd.PowerConstTime(x, y, w.RR)
		}
		z = w.Odd.Join(odd, even, w.Twos)
	})
	return z, true, nil
}

func (w *Word) inverseConstTime(x uint64) (z uint64, found bool) {
	secret.Run(func(a *arena.Arena) {
		t := []uint64{w.Odd.Reduce(0, w.Odd.Mul(x, w.RR))}
		exists := gcd.InverseConstTime(t, t, []uint64{w.Odd.M}, w.Plan.Bits, a)
		if w.Twos > 0 {
			exists &= nat.Choice(x & 1)
		}
		if found = secret.Reveal(exists); found {
			z = w.Odd.Join(t[0], nat.WordInverse(x), w.Twos)
		}
	})
	return z, found
}
