package modexp

import (
	"cmp"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/numtheory/bigexp"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/rings/mod256"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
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
//   - Inverses: [inverse.Modulus64.Inverse], [inverse.Modulus64.InverseBatch],
//     [inverse.Modulus64.InverseTable], [inverse.Modulus64.InverseFermat],
//     [inverse.Modulus64.InverseEuler].
//   - Residues, for hot loops: [mulmod.Modulus64.ToResidue],
//     [mulmod.Modulus64.FromResidue], [mulmod.Modulus64.AddResidue],
//     [mulmod.Modulus64.SubResidue], [mulmod.Modulus64.MulResidue],
//     [mulmod.Modulus64.SquareResidue].
//   - Whole slices: [mulmod.Modulus64.MulSlices], [mulmod.Modulus64.ScaleSlice],
//     [mulmod.Modulus64.Dot].
//   - Secret operands: [mulmod.Modulus64.MulConstTime],
//     [inverse.Modulus64.InverseConstTime].
//   - Random values and units: [mulmod.Modulus64.Random],
//     [inverse.Modulus64.RandomUnit], [inverse.Modulus64.IsUnit].
//   - The modulus itself: [mulmod.Modulus64.Value], [mulmod.Modulus64.Plan].
type Modulus64 struct{ inverse.Modulus64 }

// Modulus256 is a prepared modulus below 2^256. Make it with [New256].
//
// Besides its own methods, it inherits these:
//
//   - Sums and products: [mulmod.Modulus256.Add], [mulmod.Modulus256.Sub],
//     [mulmod.Modulus256.Neg], [mulmod.Modulus256.Mul], [mulmod.Modulus256.Square],
//     [mulmod.Modulus256.Reduce].
//   - Inverses: [inverse.Modulus256.Inverse], [inverse.Modulus256.InverseBatch],
//     [inverse.Modulus256.InverseFermat], [inverse.Modulus256.InverseEuler].
//   - Residues, for hot loops: [mulmod.Modulus256.ToResidue],
//     [mulmod.Modulus256.FromResidue], [mulmod.Modulus256.AddResidue],
//     [mulmod.Modulus256.SubResidue], [mulmod.Modulus256.MulResidue],
//     [mulmod.Modulus256.SquareResidue].
//   - Whole slices: [mulmod.Modulus256.MulSlices], [mulmod.Modulus256.ScaleSlice],
//     [mulmod.Modulus256.Dot].
//   - Secret operands: [mulmod.Modulus256.MulConstTime],
//     [inverse.Modulus256.InverseConstTime].
//   - Random values and units: [mulmod.Modulus256.Random],
//     [inverse.Modulus256.RandomUnit], [inverse.Modulus256.IsUnit].
//   - The modulus itself: [mulmod.Modulus256.Value], [mulmod.Modulus256.Plan].
type Modulus256 struct{ inverse.Modulus256 }

// Modulus is a prepared modulus of any size. Make it with [New].
//
// Besides its own methods, it inherits these:
//
//   - Sums and products: [mulmod.Modulus.Add], [mulmod.Modulus.Sub],
//     [mulmod.Modulus.Neg], [mulmod.Modulus.Mul], [mulmod.Modulus.Square],
//     [mulmod.Modulus.Reduce].
//   - Inverses: [inverse.Modulus.Inverse], [inverse.Modulus.InverseBatch],
//     [inverse.Modulus.InverseFermat], [inverse.Modulus.InverseEuler].
//   - Residues, for hot loops: [mulmod.Modulus.ToResidue],
//     [mulmod.Modulus.FromResidue], [mulmod.Modulus.AddResidue],
//     [mulmod.Modulus.SubResidue], [mulmod.Modulus.MulResidue],
//     [mulmod.Modulus.SquareResidue].
//   - Secret operands: [mulmod.Modulus.MulConstTime],
//     [inverse.Modulus.InverseConstTime].
//   - Random values and units: [mulmod.Modulus.Random],
//     [inverse.Modulus.RandomUnit], [inverse.Modulus.IsUnit].
//   - The modulus itself: [mulmod.Modulus.Value], [mulmod.Modulus.Size],
//     [mulmod.Modulus.Plan].
type Modulus struct{ inverse.Modulus }

// New64 prepares m.
func New64(m uint64, opts ...Option) (*Modulus64, error) {
	base, err := inverse.New64(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus64{*base}, nil
}

// New256 prepares m.
func New256(m *uint256.Int, opts ...Option) (*Modulus256, error) {
	base, err := inverse.New256(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus256{*base}, nil
}

// New prepares m.
func New(m *big.Int, opts ...Option) (*Modulus, error) {
	base, err := inverse.New(m, opts...)
	if err != nil {
		return nil, err
	}
	return &Modulus{*base}, nil
}

func (m *Modulus64) ring() *mod64.Modulus { return sealed.Open[mod64.Modulus](&m.Modulus64.Modulus64) }
func (m *Modulus256) ring() *mod256.Modulus {
	return sealed.Open[mod256.Modulus](&m.Modulus256.Modulus256)
}
func (m *Modulus) ring() *modbig.Modulus {
	return modbig.OrUnprepared(*sealed.Open[*modbig.Modulus](&m.Modulus.Modulus))
}

// Exp returns x^e mod m.
func (m *Modulus64) Exp(x, e uint64) uint64 { return m.ring().Exp(x, []uint64{e}) }

// Exp sets z = x^e mod m.
func (m *Modulus256) Exp(z, x, e *uint256.Int) {
	var zero uint256.Int
	if x == nil {
		x = &zero
	}
	if e == nil {
		e = &zero
	}
	if z != nil {
		m.ring().Exp(z, x, e[:])
	}
}

// Exp sets z = x^e mod m. Once z has room it does not allocate, unless the
// exponent is longer than a word and takes the path [fastpath.Big].
func (m *Modulus) Exp(z, x, e *big.Int) error {
	if err := cmp.Or(m.ring().Err, args.NotNil(z, x, e)); err != nil {
		return err
	}
	if e.Sign() < 0 {
		t := intpool.Get()
		defer t.Put()
		if err := m.Inverse(&t[0], x); err != nil {
			return err
		}
		x = &t[0]
	}
	bigexp.Prepared(z, x, e, m.ring())
	return nil
}
