package modexp

import (
	"cmp"
	"context"
	"math/big"
	"strconv"
	"strings"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/internal/numtheory/factors"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/sealed"
	"github.com/modarith/modarith/internal/plumbing/tuning"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// A Factored is a prepared modulus whose prime factors are known. Its Exp shortens
// the exponent, and works modulo each prime power where that is faster. It is not
// constant time: for secret primes, see [SecretCRT]. Make it with [NewFactored].
//
// Besides its own methods, it inherits these:
//
//   - Other powers: [Modulus.MultiExp], [Modulus.NewFixedBase].
//   - Sums and products: [mulmod.Modulus.Add], [mulmod.Modulus.Sub],
//     [mulmod.Modulus.Neg], [mulmod.Modulus.Mul], [mulmod.Modulus.Square],
//     [mulmod.Modulus.Reduce].
//   - Inverses: [inverse.Modulus.Inverse], [inverse.Modulus.InverseBatch],
//     [inverse.Modulus.InverseFermat], [inverse.Modulus.InverseEuler].
//   - Residues, for hot loops: [mulmod.Modulus.ToResidue],
//     [mulmod.Modulus.FromResidue], [mulmod.Modulus.AddResidue],
//     [mulmod.Modulus.SubResidue], [mulmod.Modulus.MulResidue],
//     [mulmod.Modulus.SquareResidue].
//   - Secret operands: [Modulus.ExpConstTime], [mulmod.Modulus.MulConstTime],
//     [inverse.Modulus.InverseConstTime].
//   - Random values and units: [mulmod.Modulus.Random],
//     [inverse.Modulus.RandomUnit], [inverse.Modulus.IsUnit].
//   - The modulus itself: [mulmod.Modulus.Value], [mulmod.Modulus.Size],
//     [mulmod.Modulus.Plan].
type Factored struct {
	Modulus
	cycle cycle
	parts []part // none if the Chinese remainder theorem would not pay
}

// A cycle says that for every base x, x^e repeats with this period from e = start.
//
// That is true whether or not x is coprime to m: modulo a prime power p^k of m,
// either x is a unit and repeats from 0, or x^e is 0 from k on.
type cycle struct{ start, period *big.Int }

func cycleOf(l factors.List, stop cancel.Signal) cycle {
	start := 0
	for _, p := range l {
		start = max(start, p.Exp)
	}
	return cycle{big.NewInt(int64(start)), l.Lambda(stop)}
}

// reduce sets z to the least exponent that acts as e >= 0 does. It overwrites quo.
func (c cycle) reduce(z, quo, e *big.Int) *big.Int {
	if c.period == nil || e.Cmp(c.start) <= 0 {
		return z.Set(e)
	}
	return z.Add(bigpath.Reduce(z, quo, z.Sub(e, c.start), c.period, nil), c.start)
}

// A part is one prime power of the modulus.
type part struct {
	*Modulus
	cycle  cycle
	garner factors.GarnerStep // joins a residue modulo this part to one modulo the earlier parts
}

// NewFactored prepares m, given its prime factors with repeats, in any order. It
// checks that their product is m, and that each is prime; if one is not, the
// error wraps [prime.ErrNotPrime].
func NewFactored(ctx context.Context, m *big.Int, primes []*big.Int, opts ...Option) (*Factored, error) {
	if err := args.Big(m, primes...); err != nil {
		return nil, err
	}
	stop := ctx.Done()
	powers, err := factoring.Given(ctx, m, primes)
	if err != nil {
		return nil, err
	}
	paths, err := fastpath.Select(m, forced(opts))
	if err != nil {
		return nil, err
	}
	whole := modbig.New(sealed.Open[plan.Plan](&paths), nat.FromBig(m, new(arena.Arena)), stop)
	f := &Factored{Modulus: seal(whole), cycle: cycleOf(powers, stop)}
	if len(powers) > 1 && m.BitLen() >= tuning.CRTBits && !whole.Plan.Forced {
		f.parts = newParts(powers, stop)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return f, nil
}

// forced returns the last path that opts force.
func forced(opts []Option) (path fastpath.Path) {
	for i := range opts {
		if p := *sealed.Open[fastpath.Path](&opts[i]); p != fastpath.Auto {
			path = p
		}
	}
	return path
}

// seal returns what New would for a modulus that was prepared under a stop signal.
func seal(b *modbig.Modulus) Modulus {
	return Modulus{inverse.Modulus{Modulus: sealed.Seal[mulmod.Modulus](b)}}
}

func newParts(powers factors.List, stop cancel.Signal) (parts []part) {
	before := big.NewInt(1)
	for i := 0; i < len(powers) && !stop.Stopped(); i++ {
		value := powers[i].Value(stop)
		if stop.Stopped() {
			break
		}
		modulus := seal(modbig.NewBig(value, stop))
		p := part{&modulus, cycleOf(powers[i:i+1], stop), factors.NewGarnerStep(before, value, stop)}
		parts, before = append(parts, p), long.Mul(new(big.Int), before, value, stop)
	}
	return parts
}

// ReduceExponent sets z to the exponent nearest 0, with the sign of e, such that
// x^z = x^e mod m for every x. It is below λ(m) + k, where λ is Carmichael's
// function and k is the highest power of a prime in m.
//
// Plain e mod λ(m) is wrong for an x that shares a factor with m: 2^4 mod 8 is 0,
// but 2^0 is 1.
func (f *Factored) ReduceExponent(z, e *big.Int) error {
	if err := cmp.Or(f.ring().Err, args.NotNil(z, e)); err != nil {
		return err
	}
	t := intpool.Get()
	defer t.Put()
	f.cycle.reduce(&t[0], &t[1], t[0].Abs(e))
	if e.Sign() < 0 {
		t[0].Neg(&t[0])
	}
	z.Set(&t[0])
	return nil
}

// Exp sets z = x^e mod m.
func (f *Factored) Exp(z, x, e *big.Int) error {
	t := intpool.Get()
	defer t.Put()
	short := &t[0]
	if err := cmp.Or(args.NotNil(z, x), f.ReduceExponent(short, e)); err != nil {
		return err
	}
	if f.parts == nil || short.BitLen() < tuning.CRTExpBits {
		return f.Modulus.Exp(z, x, short)
	}
	if short.Sign() < 0 {
		if err := f.Inverse(&t[1], x); err != nil {
			return err
		}
		x = &t[1]
	}
	z.Set(f.byParts(&t[2], x, short.Abs(short)))
	return nil
}

// byParts sets z, which is no input, to x^e by Garner's method.
func (f *Factored) byParts(z, x, e *big.Int) *big.Int {
	t := intpool.Get()
	defer t.Put()
	z.SetUint64(0)
	for _, p := range f.parts {
		residue := &t[0]
		p.ring().ExpBig(residue, x, p.cycle.reduce(&t[1], &t[2], e))
		p.garner.Join(z, residue, &t[1], p.Mul, nil)
	}
	return z
}

// ExpDecimal is [Factored.Exp] for an exponent in decimal digits, with an optional
// sign. It reduces the exponent as it reads it, in linear time.
func (f *Factored) ExpDecimal(z, x *big.Int, e string) error {
	const chunk, scale = 19, 1e19
	digits, negative := strings.CutPrefix(e, "-")
	if !negative {
		digits = strings.TrimPrefix(e, "+")
	}
	short, factor := new(big.Int), new(big.Int).SetUint64(scale)
	var t, quo big.Int
	for n := (len(digits)-1)%chunk + 1; ; n = chunk {
		next, err := strconv.ParseUint(digits[:n], 10, 64)
		if err != nil {
			return errs.OfKind(&errs.ErrArgument, "the exponent is not a decimal number")
		}
		// Exponents that act alike still do after the same product and sum.
		f.cycle.reduce(short, &quo, t.Add(t.Mul(short, factor), quo.SetUint64(next)))
		if digits = digits[n:]; digits == "" {
			break
		}
	}
	if negative {
		short.Neg(short)
	}
	return f.Exp(z, x, short)
}
