package inverse

import (
	"cmp"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/mod256"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/ring"
	"github.com/modarith/modarith/mulmod"
)

// An Option changes how a modulus is prepared.
type Option = mulmod.Option

// WithPath is [mulmod.WithPath].
func WithPath(p fastpath.Path) Option { return mulmod.WithPath(p) }

// Modulus64 is a prepared modulus below 2^64. Make it with [New64].
// It also has the methods of [mulmod.Modulus64].
type Modulus64 struct{ mulmod.Modulus64 }

// Modulus256 is a prepared modulus below 2^256. Make it with [New256].
// It also has the methods of [mulmod.Modulus256].
type Modulus256 struct{ mulmod.Modulus256 }

// Modulus is a prepared modulus of any size. Make it with [New].
// It also has the methods of [mulmod.Modulus].
type Modulus struct{ mulmod.Modulus }

// New64 prepares m.
func New64(m uint64, opts ...Option) (*Modulus64, error) {
	base, err := mulmod.New64(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus64{*base}, nil
}

// New256 prepares m.
func New256(m *uint256.Int, opts ...Option) (*Modulus256, error) {
	base, err := mulmod.New256(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus256{*base}, nil
}

// New prepares m.
func New(m *big.Int, opts ...Option) (*Modulus, error) {
	base, err := mulmod.New(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus{*base}, nil
}

func (m *Modulus64) ring() *mod64.Modulus   { return sealed.Open[mod64.Modulus](&m.Modulus64) }
func (m *Modulus256) ring() *mod256.Modulus { return sealed.Open[mod256.Modulus](&m.Modulus256) }
func (m *Modulus) ring() *modbig.Modulus {
	return modbig.OrUnprepared(*sealed.Open[*modbig.Modulus](&m.Modulus))
}

// Inverse returns 1/x mod m.
func (m *Modulus64) Inverse(x uint64) (uint64, error) {
	if err := m.ring().Err(); err != nil {
		return 0, err
	}
	z, found := m.ring().Inverse(x)
	if !found {
		return 0, noInverse(z)
	}
	return z, nil
}

// Inverse sets z = 1/x mod m.
func (m *Modulus256) Inverse(z, x *uint256.Int) error {
	if err := cmp.Or(m.ring().Err(), args.NotNil(z, x)); err != nil {
		return err
	}
	var t uint256.Int
	return deliver256(z, &t, m.ring().Inverse(&t, x))
}

// Inverse sets z = 1/x mod m.
func (m *Modulus) Inverse(z, x *big.Int) error {
	if err := cmp.Or(m.ring().Err, args.NotNil(z, x)); err != nil {
		return err
	}
	p, scratch := m.ring(), arena.Get()
	defer scratch.Put()
	t := ring.ReduceBig(x, p.Limbs, scratch)
	return deliver(z, t, p.Inverse(t, t, scratch))
}
