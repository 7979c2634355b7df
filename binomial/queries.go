package binomial

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/prime"
)

// maxTableBytes is 4 GiB, or 1 GiB on a 32-bit CPU.
const maxTableBytes = 1 << (28 + bits.UintSize/16)

// queries answers for any kind of table, whose residues have the type T.
type queries[T any] struct {
	size     uint64 // entries 0 to size-1
	complete bool   // size is the prime, so that Lucas' theorem covers every n

	factorial, inverse func(i uint64) T
	mul, sub           func(a, b T) T
}

// newQueries checks the arguments of a table whose entries take that many bytes.
func newQueries[T any](ctx context.Context, n uint64, p *big.Int, bytes int) (q queries[T], err error) {
	if err := args.Big(p); err != nil {
		return q, err
	}
	if q.complete = p.IsUint64() && n >= p.Uint64()-1; q.complete {
		n = p.Uint64() - 1
	}
	if most := maxTableBytes/uint64(bytes) - 1; n > most {
		return q, fmt.Errorf("a table up to %d is %w of %d for this prime", n, ErrLimit, most)
	}
	q.size = n + 1
	is, err := prime.Is(ctx, p)
	if err == nil && !is {
		err = fmt.Errorf("the modulus of a table is %w", prime.ErrNotPrime)
	}
	return q, err
}

func (q *queries[T]) covers(n uint64) error {
	switch {
	case q.size == 0:
		return errs.ErrUnprepared
	case n >= q.size && !q.complete:
		return fmt.Errorf("%d is %w of the table, %d", n, ErrLimit, q.size-1)
	}
	return nil
}

var errSum = errs.OfKind(&ErrLimit, "the total is over the limit of 2^64-1")

// choose, like the others, returns the zero T for 0.
func (q *queries[T]) choose(n, k uint64) (z T, err error) {
	if k > n {
		return z, nil
	}
	if err := q.covers(n); err != nil {
		return z, err
	}
	// Lucas: multiply the coefficients of the digits in base p.
	for product := q.factorial(0); k%q.size <= n%q.size; n, k = n/q.size, k/q.size {
		a, b := n%q.size, k%q.size
		if product = q.mul(q.mul(product, q.factorial(a)), q.mul(q.inverse(b), q.inverse(a-b))); k < q.size {
			return product, nil
		}
	}
	return z, nil
}

func (q *queries[T]) permute(n, k uint64) (z T, err error) {
	ways, err := q.choose(n, k)
	if err != nil || k >= q.size {
		return z, err
	}
	return q.mul(ways, q.factorial(k)), nil
}

func (q *queries[T]) multinomial(ks []uint64) (z T, err error) {
	product, err := q.factorialOf(0)
	var sum, carry uint64
	for _, k := range ks {
		if sum, carry = bits.Add64(sum, k, 0); carry != 0 {
			return z, errSum
		}
		ways, err := q.choose(sum, k)
		if err != nil {
			return z, err
		}
		product = q.mul(product, ways)
	}
	return product, err
}

// catalan subtracts, as dividing by n+1 fails where the prime divides that.
func (q *queries[T]) catalan(n uint64) (z T, err error) {
	if n >= 1<<63 {
		return z, errSum
	}
	all, err := q.choose(2*n, n)
	if err != nil {
		return z, err
	}
	crossing, err := q.choose(2*n, n+1)
	return q.sub(all, crossing), err
}

func (q *queries[T]) factorialOf(n uint64) (z T, err error) {
	if n >= q.size {
		return z, q.covers(n)
	}
	return q.factorial(n), nil
}

func (q *queries[T]) inverseOf(n uint64) (z T, err error) {
	if n >= q.size {
		return z, cmp.Or[error](q.covers(n), &inverse.NoInverseError{GCD: fromWord(q.size), Index: -1})
	}
	return q.inverse(n), nil
}

// checkEvery is how many steps of a long loop pass between looks at its context.
const checkEvery = 1 << 14

// productsPerLook is checkEvery for products, which may be modulo a long prime.
const productsPerLook = 16

// fill builds the two tables with one inversion, for residues passed by value.
func (q *queries[T]) fill(ctx context.Context, one T, invert func(T) T) error {
	factorials, inverses := make([]T, q.size), make([]T, q.size)
	factorials[0] = one
	var count T
	minusOne := q.sub(count, one)
	for i := 1; i < len(factorials); i++ {
		if i%productsPerLook == 0 && cancel.Err(ctx) != nil {
			return ctx.Err()
		}
		count = q.sub(count, minusOne)
		factorials[i] = q.mul(factorials[i-1], count)
	}
	inverses[q.size-1] = invert(factorials[q.size-1])
	for i := len(inverses) - 1; i > 0; i-- {
		if i%productsPerLook == 0 && cancel.Err(ctx) != nil {
			return ctx.Err()
		}
		inverses[i-1], count = q.mul(inverses[i], count), q.sub(count, one)
	}
	q.factorial, q.inverse = func(i uint64) T { return factorials[i] }, func(i uint64) T { return inverses[i] }
	return ctx.Err()
}
