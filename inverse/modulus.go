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
//
// Besides its own methods, it inherits these:
//
//   - Sums and products: [mulmod.Modulus64.Add], [mulmod.Modulus64.Sub],
//     [mulmod.Modulus64.Neg], [mulmod.Modulus64.Mul], [mulmod.Modulus64.Square],
//     [mulmod.Modulus64.Reduce].
//   - Residues, for hot loops: [mulmod.Modulus64.ToResidue],
//     [mulmod.Modulus64.FromResidue], [mulmod.Modulus64.AddResidue],
//     [mulmod.Modulus64.SubResidue], [mulmod.Modulus64.MulResidue],
//     [mulmod.Modulus64.SquareResidue].
//   - Whole slices: [mulmod.Modulus64.MulSlices], [mulmod.Modulus64.ScaleSlice],
//     [mulmod.Modulus64.Dot].
//   - Secret operands: [mulmod.Modulus64.MulConstTime].
//   - Random values: [mulmod.Modulus64.Random].
//   - The modulus itself: [mulmod.Modulus64.Value], [mulmod.Modulus64.Plan].
type Modulus64 struct{ mulmod.Modulus64 }

// Modulus256 is a prepared modulus below 2^256. Make it with [New256].
//
// Besides its own methods, it inherits these:
//
//   - Sums and products: [mulmod.Modulus256.Add], [mulmod.Modulus256.Sub],
//     [mulmod.Modulus256.Neg], [mulmod.Modulus256.Mul], [mulmod.Modulus256.Square],
//     [mulmod.Modulus256.Reduce].
//   - Residues, for hot loops: [mulmod.Modulus256.ToResidue],
//     [mulmod.Modulus256.FromResidue], [mulmod.Modulus256.AddResidue],
//     [mulmod.Modulus256.SubResidue], [mulmod.Modulus256.MulResidue],
//     [mulmod.Modulus256.SquareResidue].
//   - Whole slices: [mulmod.Modulus256.MulSlices], [mulmod.Modulus256.ScaleSlice],
//     [mulmod.Modulus256.Dot].
//   - Secret operands: [mulmod.Modulus256.MulConstTime].
//   - Random values: [mulmod.Modulus256.Random].
//   - The modulus itself: [mulmod.Modulus256.Value], [mulmod.Modulus256.Plan].
type Modulus256 struct{ mulmod.Modulus256 }

// Modulus is a prepared modulus of any size. Make it with [New].
//
// Besides its own methods, it inherits these:
//
//   - Sums and products: [mulmod.Modulus.Add], [mulmod.Modulus.Sub],
//     [mulmod.Modulus.Neg], [mulmod.Modulus.Mul], [mulmod.Modulus.Square],
//     [mulmod.Modulus.Reduce].
//   - Residues, for hot loops: [mulmod.Modulus.ToResidue],
//     [mulmod.Modulus.FromResidue], [mulmod.Modulus.AddResidue],
//     [mulmod.Modulus.SubResidue], [mulmod.Modulus.MulResidue],
//     [mulmod.Modulus.SquareResidue].
//   - Secret operands: [mulmod.Modulus.MulConstTime].
//   - Random values: [mulmod.Modulus.Random].
//   - The modulus itself: [mulmod.Modulus.Value], [mulmod.Modulus.Size],
//     [mulmod.Modulus.Plan].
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
	t := ring.ReduceBig(x, p.Limbs, scratch, nil)
	return deliver(z, t, p.Inverse(t, t, scratch, nil))
}
