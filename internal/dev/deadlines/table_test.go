package deadlines

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/power"
	"github.com/modarith/modarith/prime"
)

// A row calls a function on work that takes from seconds to for ever. The call gets
// an output z, and its error is errOutput if it failed but delivered something.
type row struct {
	function, input string
	call            func(ctx context.Context, z *big.Int) error
}

var errOutput = errors.New("an output was delivered beside the error")

// none checks that a failed call returned no value.
func none[T comparable](value T, err error) error {
	var zero T
	if err != nil && value != zero {
		return errOutput
	}
	return err
}

func noRows[T any](rows [][]T, err error) error { return none(rows != nil, err) }

func number(x int64) *big.Int { return big.NewInt(x) }

// twoTo returns 2^k + plus.
func twoTo(k int, plus int64) *big.Int {
	x := new(big.Int).Lsh(number(1), uint(k))
	return x.Add(x, number(plus))
}

// dense returns an odd number of that many bits, a multiple of 8, with no pattern.
func dense(bits int, seed byte) *big.Int {
	buf := make([]byte, bits/8)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(buf) // it never fails
	buf[0] |= 0x80
	buf[len(buf)-1] |= 1
	return new(big.Int).SetBytes(buf)
}

func copies[T any](n int, x T) []T { return slices.Repeat([]T{x}, n) }

func batchOf(count int, x, e, m *big.Int) func(context.Context, *big.Int) error {
	jobs := make([]modexp.Job, count)
	return func(ctx context.Context, z *big.Int) error {
		for i := range jobs {
			jobs[i] = modexp.Job{Z: z, X: x, E: e, M: m}
		}
		err := modexp.Batch(ctx, jobs)
		if slices.ContainsFunc(jobs, func(job modexp.Job) bool { return job.Err == nil }) {
			return errOutput
		}
		return err
	}
}

// table returns the rows, with numbers of about that many bits, a power of two from 2^16.
func table(bits int) []row {
	type ctx = context.Context
	x, e, m := dense(bits, 1), dense(bits, 2), dense(bits, 3)
	minusE, three := new(big.Int).Neg(e), number(3)
	fermat := twoTo(bits, 1) // it has no small factor
	mersenne, wide := twoTo(19937, -1), twoTo(86243, -1)
	prepared := testkit.Must(modexp.New(mersenne))
	threes := new(big.Int).Exp(three, number(int64(bits)), nil)
	threesAndMore := new(big.Int).Mul(threes, wide)
	factorsOfThat := append(copies(bits, three), wide)
	twosAndMore := new(big.Int).Lsh(wide, uint(bits))
	semiprime := new(big.Int).Mul(twoTo(521, -1), twoTo(607, -1))
	key := testkit.Must(modexp.NewCRTConstTime([][]byte{twoTo(521, -1).Bytes(), twoTo(607, -1).Bytes()}))
	safe := twoTo(128, -15449) // a safe prime
	square := [][]*big.Int{{x, e}, {number(1), x}}
	words := copies(1024, copies(1024, uint64(3)))
	terms, manyWords := copies(10_000, x), copies(1<<16, uint64(1<<63+1))
	minusThrees, longs := copies(10_000, number(-3)), copies(10_000, e)
	bases := copies(10_000, dense(19936, 4))
	edges := []power.Edge{{From: 0, To: 1}, {From: 1, To: 0}}
	ofNumber := func(f func(ctx, *big.Int) (*big.Int, error), n *big.Int) func(ctx, *big.Int) error {
		return func(c ctx, _ *big.Int) error { return none(f(c, n)) }
	}
	factor := func(n *big.Int) func(ctx, *big.Int) error {
		return func(c ctx, _ *big.Int) error {
			_, _, err := prime.Factor(c, n)
			return err
		}
	}
	choose := func(n, k, m *big.Int) func(ctx, *big.Int) error {
		return func(c ctx, z *big.Int) error { return binomial.Big(c, z, n, k, m) }
	}
	return []row{
		{"modexp.Batch", "a long power", batchOf(1, x, twoTo(1<<20, 0), m)},
		{"modexp.Batch", "an inverse first", batchOf(2, x, minusE, fermat)},
		{"modexp.Batch", "many jobs", batchOf(bits/4, three, twoTo(1<<24, -1), semiprime)},
		{"modexp.BatchConstTime", "a long power", func(c ctx, _ *big.Int) error {
			job := modexp.SecretJob{Z: make([]byte, 1024), X: []byte{3}, E: make([]byte, 1<<20), M: dense(8192, 5).Bytes()}
			err := modexp.BatchConstTime(c, []modexp.SecretJob{job})
			return none(slices.Max(job.Z), err)
		}},
		{"modexp.BatchCRTConstTime", "many jobs", func(c ctx, _ *big.Int) error {
			z := make([]byte, key.Size())
			return modexp.BatchCRTConstTime(c, copies(1<<14, modexp.CRTJob{Z: z, X: []byte{3}, E: z, M: key}))
		}},
		{"modexp.Batch64", "again and again", func(c ctx, _ *big.Int) error {
			for {
				z := make([]uint64, len(manyWords))
				if err := modexp.Batch64(c, z, copies(len(z), uint64(3)), manyWords, manyWords); err != nil {
					return none(slices.Max(z), err)
				}
			}
		}},
		{"modexp.Modulus.MultiExp", "many inverses", func(c ctx, z *big.Int) error { return prepared.MultiExp(c, z, bases, minusThrees) }},
		{"modexp.Modulus.MultiExp", "long exponents", func(c ctx, z *big.Int) error { return prepared.MultiExp(c, z, bases, longs) }},
		{"modexp.Modulus.NewFixedBase", "long exponents", func(c ctx, _ *big.Int) error { return none(prepared.NewFixedBase(c, x, 1<<24, 0)) }},
		{"modexp.NewFactored", "many factors", func(c ctx, _ *big.Int) error { return none(modexp.NewFactored(c, threesAndMore, factorsOfThat)) }},
		{"modexp.Tower", "a long modulus", func(c ctx, z *big.Int) error { return modexp.Tower(c, z, []*big.Int{x, three, number(2_000_000)}, m) }},
		{"modexp.Tetrate", "a long modulus", func(c ctx, z *big.Int) error { return modexp.Tetrate(c, z, three, e, fermat) }},

		{"prime.Is", "no small factor", func(c ctx, _ *big.Int) error { return none(prime.Is(c, fermat)) }},
		{"prime.Factor", "a power of 3", factor(threesAndMore)},
		{"prime.Factor", "a power of 2", factor(twosAndMore)},
		{"prime.Factor", "no small factor", factor(fermat)},
		{"prime.Factor", "two primes", factor(semiprime)},
		{"prime.Phi", "a power of 3", ofNumber(prime.Phi, threesAndMore)},
		{"prime.Lambda", "no pattern", ofNumber(prime.Lambda, m)},
		{"prime.PrimitiveRoot", "no small factor", ofNumber(prime.PrimitiveRoot, fermat)},
		{"prime.Order", "no small factor", func(c ctx, _ *big.Int) error { return none(prime.Order(c, x, fermat)) }},
		{"prime.Sqrt", "a long prime", func(c ctx, _ *big.Int) error { return none(prime.Sqrt(c, x, wide)) }},
		{"prime.Probably", "endless rounds", func(c ctx, _ *big.Int) error {
			return none(prime.Probably(c, rand.NewChaCha8([32]byte{}), testkit.Fields()[0], math.MaxInt32))
		}},
		{"consttime.RandomSafePrime", "the longest", func(c ctx, _ *big.Int) error {
			return none(consttime.RandomSafePrime(c, rand.NewChaCha8([32]byte{}), 1<<16))
		}},
		{"consttime.RandomSafePrime", "in the lanes", func(c ctx, _ *big.Int) error {
			return none(consttime.RandomSafePrime(c, rand.NewChaCha8([32]byte{}), 7000))
		}},
		{"consttime.RandomPrime", "the longest", func(c ctx, _ *big.Int) error {
			return none(consttime.RandomPrime(c, rand.NewChaCha8([32]byte{}), 1<<16))
		}},
		{"consttime.ProbablyPrime", "no small factor", func(c ctx, _ *big.Int) error {
			return none(consttime.ProbablyPrime(c, rand.NewChaCha8([32]byte{}), new(consttime.Nat).SetBytes(fermat.Bytes()), 1))
		}},
		{"prime.NewField", "a long prime", func(c ctx, _ *big.Int) error { return none(prime.NewField(c, wide)) }},
		{"prime.Random", "the longest", func(c ctx, _ *big.Int) error { return none(prime.Random(c, rand.NewChaCha8([32]byte{}), 1<<16)) }},
		{"prime.RandomSafe", "the longest", func(c ctx, _ *big.Int) error { return none(prime.RandomSafe(c, rand.NewChaCha8([32]byte{}), 1<<16)) }},

		{"group.Root", "no small factor", func(c ctx, _ *big.Int) error { return none(group.Root(c, three, x, fermat)) }},
		{"group.Root", "a long lift", func(c ctx, _ *big.Int) error { return none(group.Root(c, fermat, fermat, threes)) }},
		{"group.Roots", "2^40 of them", func(c ctx, _ *big.Int) error {
			roots, err := group.Roots(c, twoTo(40, 0), number(1), number(63*1<<44+1), 1<<30)
			return none(roots != nil, err)
		}},
		{"group.Log", "no small factor", func(c ctx, _ *big.Int) error { return none(group.Log(c, x, e, fermat)) }},
		{"group.Log", "a long lift", func(c ctx, _ *big.Int) error { return none(group.Log(c, number(5), twoTo(70, 1), twoTo(bits, 0))) }},
		{"group.Log", "a large subgroup", func(c ctx, _ *big.Int) error { return none(group.Log(c, number(4), number(9), safe)) }},
		{"group.LogBelow", "two primes", func(c ctx, _ *big.Int) error { return none(group.LogBelow(c, three, x, semiprime, twoTo(80, 0))) }},

		{"power.Fibonacci", "a long modulus", func(c ctx, z *big.Int) error { return power.Fibonacci(c, z, e, m) }},
		{"power.Fibonacci", "a longer modulus", func(c ctx, z *big.Int) error { return power.Fibonacci(c, z, e, fermat) }},
		{"power.Recurrence", "long terms", func(c ctx, z *big.Int) error { return power.Recurrence(c, z, terms, terms, e, fermat) }},
		{"power.Recurrence", "a short modulus", func(c ctx, z *big.Int) error { return power.Recurrence(c, z, terms, terms, e, number(1e9+7)) }},
		{"power.Recurrence64", "many terms", func(c ctx, _ *big.Int) error { return none(power.Recurrence64(c, manyWords, manyWords, e, 1e9+7)) }},
		{"power.Matrix", "long entries", func(c ctx, _ *big.Int) error { return noRows(power.Matrix(c, square, e, m)) }},
		{"power.Matrix", "an inverse first", func(c ctx, _ *big.Int) error { return noRows(power.Matrix(c, square, minusE, fermat)) }},
		{"power.Matrix64", "many entries", func(c ctx, _ *big.Int) error { return noRows(power.Matrix64(c, words, e, 1e9+7)) }},
		{"power.Walks", "the most vertices", func(c ctx, _ *big.Int) error { return noRows(power.Walks(c, 4096, edges, e, m)) }},
		{"power.LightestWalks", "the most vertices", func(c ctx, _ *big.Int) error { return noRows(power.LightestWalks(c, 4096, edges, 1<<63)) }},

		{"binomial.Big", "by terms", choose(twoTo(70, 0), number(4_000_000), twoTo(65535, 1))},
		{"binomial.Big", "by primes", choose(number(1e8), number(5e7), m)},
		{"binomial.Big", "by digits", choose(twoTo(1<<23, -1), dense(1<<23-8, 6), number(2))},
		{"binomial.Big", "by ranges", choose(number(1e10), number(5e9), twoTo(61, -1))},
		{"binomial.Big", "by windows", choose(twoTo(4000, -1), dense(3992, 7), twoTo(4000, 0))},
		{"binomial.Big", "a long sweep", choose(number(1e18), number(5e17), new(big.Int).Exp(number(9_999_991), number(50), nil))},
		{"binomial.Modulus.Choose", "by primes", func(c ctx, z *big.Int) error {
			return testkit.Must(binomial.New(fermat)).Choose(c, z, number(1e8), number(5e7))
		}},
		{"binomial.Uint64", "again and again", func(c ctx, _ *big.Int) error {
			for {
				if z, err := binomial.Uint64(c, 1<<62, 1<<61, 9_999_991*9_999_973); err != nil {
					return none(z, err)
				}
			}
		}},
		{"binomial.NewTable", "a long prime", func(c ctx, _ *big.Int) error { return none(binomial.NewTable(c, 1000, wide)) }},
		{"binomial.NewTable64", "again and again", func(c ctx, _ *big.Int) error {
			for {
				if t, err := binomial.NewTable64(c, 1<<20, 1e9+7); err != nil {
					return none(t, err)
				}
			}
		}},
		{"binomial.NewTable256", "again and again", func(c ctx, _ *big.Int) error {
			for {
				if t, err := binomial.NewTable256(c, 1<<18, uint256.MustFromBig(twoTo(255, -19))); err != nil {
					return none(t, err)
				}
			}
		}},
	}
}
