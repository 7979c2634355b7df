package fuzz_test

// These targets plant an answer and ask for it back, on numbers with the structure that
// cryptographers' groups have.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

func plus(x *big.Int, c int64) *big.Int { return new(big.Int).Add(x, big.NewInt(c)) }
func times(x, y *big.Int) *big.Int      { return new(big.Int).Mul(x, y) }
func twoTo(k int) *big.Int              { return new(big.Int).Lsh(big.NewInt(1), uint(k)) }

// structuredShapes is how many shapes structured has.
const structuredShapes = 8

// structured returns a modulus and a base, both made from n = 2^k + c.
func structured(shape uint8, k int, c int8) (m, base *big.Int) {
	n := plus(twoTo(k+8), int64(c))
	square := times(n, n)
	switch shape % structuredShapes {
	case 0:
		return n, big.NewInt(2) // of a tiny order if c is 1 or -1
	case 1:
		return n, big.NewInt(3)
	case 2:
		return square, plus(n, 1)
	case 3:
		return square, plus(n, -1) // its square is like 1+n, but lifting does not see that
	case 4:
		return times(square, n), plus(n, 1)
	case 5:
		return square, big.NewInt(2)
	case 6:
		return times(n, plus(n, 2)), plus(n, 1) // of the order 2
	}
	return times(square, plus(twoTo(k/2+2), 1)), plus(times(n, big.NewInt(6)), 1)
}

// patient returns a context that only a stalled search outlasts.
func patient(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func FuzzLog(f *testing.F) {
	for shape := range uint8(testkit.Rounds(3 * structuredShapes)) {
		f.Add(shape, 20+50*(shape%3), int8(shape%5)-1, uint64(5e9)+uint64(shape))
	}
	f.Fuzz(func(t *testing.T, shape, k uint8, c int8, planted uint64) {
		m, base := structured(shape, int(k%128), c)
		x, bound := new(big.Int).SetUint64(planted%(1<<33)), twoTo(33)
		a := testkit.Exp(base, x, m)
		got, err := group.LogBelow(patient(t), base, a, m, bound)
		if err != nil || got.Cmp(x) > 0 || testkit.Exp(base, got, m).Cmp(a) != 0 {
			t.Fatalf("%v^%v mod %v: got %v, error %v", base, x, m, got, err)
		}
		if got.Sign() == 0 {
			return
		}
		if less, err := group.LogBelow(patient(t), base, a, m, got); !errors.Is(err, group.ErrNoLog) {
			t.Fatalf("%v^%v mod %v: %v was the least, but then came %v, error %v", base, x, m, got, less, err)
		}
	})
}

func FuzzRoot(f *testing.F) {
	for shape := range uint8(testkit.Rounds(3 * structuredShapes)) {
		f.Add(shape, uint16(13*int(shape)), int8(shape%5)-1, shape, []byte("a planted root of any length that will be cut down to size"))
	}
	f.Fuzz(func(t *testing.T, shape uint8, k uint16, c int8, degree uint8, planted []byte) {
		m, _ := structured(shape, int(k%400), c)
		e, x := big.NewInt(int64(2+degree%30)), new(big.Int).SetBytes(planted)
		if m.BitLen() > 80 { // it may be hard to factor, so the power wraps at most 2^6 times
			x.Mod(x, twoTo((m.BitLen()+5)/int(e.Int64())))
		}
		a := testkit.Exp(x, e, m)
		got, err := group.Root(patient(t), e, a, m)
		if err != nil || got.Cmp(x) > 0 || testkit.Exp(got, e, m).Cmp(a) != 0 {
			t.Fatalf("%v^%v mod %v: got %v, error %v", x, e, m, got, err)
		}
	})
}

// nextPrime returns the least prime from n up.
func nextPrime(n *big.Int) *big.Int {
	for !n.ProbablyPrime(0) {
		n = plus(n, 1)
	}
	return n
}

// FuzzFactor plants primes near powers of 2 or 3, with repeats. Their products are near such
// powers too, where rho, the curves and p-1 meet short cycles.
func FuzzFactor(f *testing.F) {
	for i := range uint8(testkit.Rounds(40)) {
		f.Add([]byte{i, 3 * i, 7 * i}, int8(i)-20, i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, shapes []byte, c int8, ofThree bool) {
		n, radix, widths := big.NewInt(1), big.NewInt(2), uint8(32)
		if ofThree {
			radix, widths = big.NewInt(3), 20
		}
		var want []*big.Int
		for _, shape := range shapes[:min(len(shapes), 4)] {
			p := nextPrime(plus(new(big.Int).Exp(radix, big.NewInt(int64(8+shape%widths)), nil), int64(c)))
			for range 1 + shape/96 {
				n, want = times(n, p), append(want, p)
			}
		}
		slices.SortFunc(want, (*big.Int).Cmp)
		got, _, err := prime.Factor(patient(t), n)
		if err != nil || slices.CompareFunc(got, want, (*big.Int).Cmp) != 0 {
			t.Fatalf("%v: got %v, error %v; want %v", n, got, err, want)
		}
	})
}
