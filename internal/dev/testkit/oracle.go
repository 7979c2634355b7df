package testkit

import (
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// The oracles use only the schoolbook operations of math/big, which no path
// under test shares in full. Each returns nil where an error is due.

// Mul returns a*b mod m.
func Mul(a, b, m *big.Int) *big.Int {
	z := new(big.Int).Mul(a, b)
	return z.Mod(z, m)
}

// Inverse returns 1/x mod m.
func Inverse(x, m *big.Int) *big.Int {
	z := new(big.Int)
	if new(big.Int).GCD(z, nil, x, m).BitLen() != 1 {
		return nil
	}
	return z.Mod(z, m)
}

// Exp returns x^e mod m.
func Exp(x, e, m *big.Int) *big.Int {
	if e.Sign() < 0 {
		if x = Inverse(x, m); x == nil {
			return nil
		}
		e = new(big.Int).Neg(e)
	}
	z := new(big.Int).Mod(big.NewInt(1), m)
	for i := e.BitLen() - 1; i >= 0; i-- {
		z = Mul(z, z, m)
		if e.Bit(i) == 1 {
			z = Mul(z, x, m)
		}
	}
	return z
}

// Expect fails t unless got is want, or err is set and want is nil.
func Expect(t testing.TB, what string, got *big.Int, err error, want *big.Int, operands ...*big.Int) {
	if (err != nil) != (want == nil) || err == nil && got.Cmp(want) != 0 {
		t.Helper() // only here, as it takes longer than most cases do
		t.Fatalf("%s %#x:\n got %#x, error %v\nwant %#x", what, operands, got, err, want)
	}
}

// Fit reports whether every x is in [0, 2^bits).
func Fit(bits int, xs ...*big.Int) bool {
	return !slices.ContainsFunc(xs, func(x *big.Int) bool { return x.Sign() < 0 || x.BitLen() > bits })
}

// U256 returns x mod 2^256.
func U256(x *big.Int) *uint256.Int {
	z, _ := uint256.FromBig(x)
	return z
}

// Big returns x.
func Big(x uint64) *big.Int { return new(big.Int).SetUint64(x) }

// Rounds returns n, or a twentieth of it under -short.
func Rounds(n int) int {
	if testing.Short() {
		return max(n/20, 1)
	}
	return n
}

// Boundaries returns the widths up to limit that are within two bits of a
// multiple of 64 or 52. Under -short it keeps few of the wide ones.
func Boundaries(limit int) (widths []int) {
	for bits := 1; bits <= limit+2; bits++ {
		if ((bits+2)%64 <= 4 || (bits+2)%52 <= 4) && (!testing.Short() || bits < 700 || bits%97 == 0 && bits < 5000) {
			widths = append(widths, bits)
		}
	}
	return widths
}

// NoAllocs fails t if f allocates once it has run. It does nothing under the
// race detector, which makes sync.Pool drop what it holds.
func NoAllocs(t *testing.T, what string, f func()) {
	t.Helper()
	n := testing.AllocsPerRun(5, f)
	if n != 0 && !Race { // a garbage collection may have emptied the pools
		runtime.GC()
		n = testing.AllocsPerRun(5, f)
	}
	if n != 0 && !Race {
		t.Errorf("%s allocates %v times", what, n)
	}
}

// Must returns v, and panics on an error.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Limbs returns x >= 0 in n limbs of 64 bits.
func Limbs(x *big.Int, n int) []uint64 {
	var heap arena.Arena
	return heap.Copy(nat.FromBig(x, &heap), n)
}

// FromLimbs undoes Limbs.
func FromLimbs(x []uint64) *big.Int { return nat.ToBig(new(big.Int), x) }

// Serving returns the paths that selectPlan, which is fastpath.Select, accepts
// for m, the automatic choice among them.
func Serving[Path ~uint8, Plan any](m *big.Int, selectPlan func(*big.Int, Path) (Plan, error)) (paths []Path) {
	for p := range Path(32) {
		if _, err := selectPlan(m, p); err == nil {
			paths = append(paths, p)
		}
	}
	return paths
}

// Fields returns the moduli that the gnark family serves.
func Fields() []*big.Int { return plan.Fields() }
