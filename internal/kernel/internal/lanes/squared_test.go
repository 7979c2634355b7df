package lanes_test

import (
	"slices"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// squaredOperands returns two residues and the constants, against guard pages. They keep four bits
// spare, as the operands of a product modulo a square do.
func squaredOperands(t *testing.T, g *fuzz.Generator, n, width int) (x, y, consts []uint64) {
	x, y, consts = digits(t, g, 2*n, width), digits(t, g, 2*n, width), digits(t, g, n+1, width)
	for lane := range lanes.Count {
		top := lanes.Count*(n-1) + lane
		for _, digit := range []*uint64{&x[top], &y[top], &x[top+lanes.Count*n], &y[top+lanes.Count*n], &consts[top+lanes.Count]} {
			*digit >>= 4
		}
		consts[lanes.Count+lane] |= 1
		consts[lane] = -nat.WordInverse(consts[lanes.Count+lane])
	}
	return x, y, consts
}

func TestSquaredAgainstPortableTwin(t *testing.T) {
	if !fastpath.IFMA.Available() {
		t.Skip("no IFMA")
	}
	g := fuzz.NewGenerator(6)
	for bits := 65; bits <= lanes.MaxRootBits; bits++ {
		n := lanes.RootDigits(bits)
		if bits < lanes.MaxRootBits && lanes.RootDigits(bits+1) == n {
			continue
		}
		x, y, consts := squaredOperands(t, g, n, lanes.DigitBits)
		got, want := digits(t, g, 2*n, lanes.DigitBits), make([]uint64, len(x))
		work := testkit.Guarded(t, make([]uint64, lanes.SquaredWorkSize(n)), n%4 == 0)
		for _, other := range [][]uint64{y, x} {
			lanes.MulSquared(got, x, other, consts, work)
			lanes.MulSquaredPortable(want, x, other, consts, lanes.DigitBits)
			for i := range got {
				got[i] &= 1<<lanes.DigitBits - 1 // the multiplier ignores the bits above
			}
			if !slices.Equal(got, want) {
				t.Fatalf("%d digits, %x * %x with %x:\n got %x\nwant %x", n, x, other, consts, got, want)
			}
		}
	}
}

// The narrow member reduces the two cross products apart, so only its squares have the twin's digits.
func TestNarrowSquaredAgainstPortableTwin(t *testing.T) {
	needAVX2(t)
	g := fuzz.NewGenerator(7)
	for bits := 65; bits <= lanes.NarrowMaxBits; bits++ {
		n := lanes.NarrowDigits(bits)
		if bits < lanes.NarrowMaxBits && lanes.NarrowDigits(bits+1) == n {
			continue
		}
		width := lanes.NarrowDigitBits(n)
		x, _, consts := squaredOperands(t, g, n, width)
		got, want := digits(t, g, 2*n, width), make([]uint64, len(x))
		lanes.NarrowMulSquared(got, x, x, consts, testkit.Guarded(t, make([]uint64, lanes.NarrowSquaredWorkSize(n)), n%2 == 0))
		lanes.MulSquaredPortable(want, x, x, consts, width)
		if !slices.Equal(got, want) {
			t.Fatalf("%d digits, %x squared with %x:\n got %x\nwant %x", n, x, consts, got, want)
		}
	}
}
