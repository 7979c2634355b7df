package whole

import (
	"slices"

	"github.com/modarith/modarith/internal/dev/prove/term"
)

// A monomial is weight*a*b, where a factor that is nil counts as 1. b is nil if a is.
type monomial struct {
	factors
	weight term.Weight
}

type factors struct{ a, b *Number }

// An Expr is a polynomial in Numbers, of at most the second degree.
type Expr []monomial

// A Quantity is an Expr or a *Number.
type Quantity interface{ expr() Expr }

func (e Expr) expr() Expr { return e }

func constant(w term.Weight) Expr { return Expr{{weight: w}} }

// Const returns x.
func Const(x int) Expr { return constant(term.Weigh(int64(x), 0)) }

// Pow2 returns 2^k.
func Pow2(k int) Expr { return constant(term.Weigh(1, k)) }

// Plus returns e + f.
func (e Expr) Plus(f Quantity) Expr { return slices.Concat(e, f.expr()) }

// Minus returns e - f.
func (e Expr) Minus(f Quantity) Expr { return e.Plus(Const(-1).Times(f)) }

// Times returns e*f.
func (e Expr) Times(f Quantity) (product Expr) {
	for _, x := range e {
		for _, y := range f.expr() {
			product = append(product, monomial{multiply(x.a, x.b, y.a, y.b), x.weight.Mul(y.weight)})
		}
	}
	return product
}

// multiply puts the factors that are not nil in a fixed order.
func multiply(all ...*Number) factors {
	all = slices.DeleteFunc(all, func(n *Number) bool { return n == nil })
	if len(all) > 2 {
		term.Failf("a contract multiplies three numbers")
	}
	slices.SortFunc(all, func(a, b *Number) int { return a.age - b.age })
	all = append(all, nil, nil)
	return factors{all[0], all[1]}
}

// evaluate returns e, where each number has the value that valueOf gives it.
func (e Expr) evaluate(valueOf func(n *Number, sign int) term.Weight) (total term.Weight) {
	for _, m := range e {
		w := m.weight
		for _, n := range []*Number{m.a, m.b} {
			if n != nil {
				w = w.Mul(valueOf(n, m.weight.Sign()))
			}
		}
		total = total.Add(w)
	}
	return total
}

// A Fact is a statement about Numbers.
type Fact struct {
	atLeastZero Expr // or, if that is nil, it is about its parts
	parts       []Fact
	needsAll    bool
}

// AtMost says that a <= b.
func AtMost(a, b Quantity) Fact { return Fact{atLeastZero: b.expr().Minus(a)} }

// Less says that a < b, of whole numbers.
func Less(a, b Quantity) Fact { return AtMost(a.expr().Plus(Const(1)), b) }

// Equal says that a = b.
func Equal(a, b Quantity) Fact { return All(AtMost(a, b), AtMost(b, a)) }

// All says that every part holds.
func All(parts ...Fact) Fact { return Fact{parts: parts, needsAll: true} }

// Any says that some part holds.
func Any(parts ...Fact) Fact { return Fact{parts: parts} }

// numbers yields those that f mentions, perhaps more than once.
func (f Fact) numbers(yield func(*Number) bool) { f.each(yield) }

func (f Fact) each(yield func(*Number) bool) (finished bool) {
	for _, m := range f.atLeastZero {
		if m.a != nil && !yield(m.a) || m.b != nil && !yield(m.b) {
			return false
		}
	}
	return !slices.ContainsFunc(f.parts, func(part Fact) bool { return !part.each(yield) })
}
