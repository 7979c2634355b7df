package inverse_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

// drawers returns, for each type of modulus that holds m, a way to draw a value or a unit.
func drawers(m *big.Int, unit bool, random io.Reader) (all []func() (*big.Int, error)) {
	wide := testkit.Must(inverse.New(m))
	all = append(all, func() (*big.Int, error) {
		z := big.NewInt(-1)
		return z, map[bool]func(*big.Int, io.Reader) error{false: wide.Random, true: wide.RandomUnit}[unit](z, random)
	})
	if m.BitLen() <= 256 {
		fixed := testkit.Must(inverse.New256(testkit.U256(m)))
		all = append(all, func() (*big.Int, error) {
			z := new(uint256.Int).SetAllOne()
			err := map[bool]func(*uint256.Int, io.Reader) error{false: fixed.Random, true: fixed.RandomUnit}[unit](z, random)
			return z.ToBig(), err
		})
	}
	if m.IsUint64() {
		word := testkit.Must(inverse.New64(m.Uint64()))
		all = append(all, func() (*big.Int, error) {
			z, err := map[bool]func(io.Reader) (uint64, error){false: word.Random, true: word.RandomUnit}[unit](random)
			return testkit.Big(z), err
		})
	}
	return all
}

func TestRandomValuesAreUniform(t *testing.T) {
	const draws, bins = 1200, 6
	random := rand.NewChaCha8([32]byte{})
	for _, shift := range []uint{0, 7, 61, 62, 190, 300} {
		// Reducing a draw would favour the lowest third of such a modulus twice over.
		m := new(big.Int).Lsh(big.NewInt(bins), shift)
		for _, draw := range drawers(m, false, random) {
			var counts [bins]int
			for range draws {
				counts[new(big.Int).Rsh(testkit.Must(draw()), shift).Int64()]++
			}
			if slices.Min(counts[:]) < 150 || slices.Max(counts[:]) > 250 {
				t.Errorf("mod %#x, the sixths have %v", m, counts)
			}
		}
	}
}

func TestRandomUnitsAreAllTheUnits(t *testing.T) {
	for m, want := range map[int64][]int64{1: {0}, 2: {1}, 16: {1, 3, 5, 7, 9, 11, 13, 15}, 30: {1, 7, 11, 13, 17, 19, 23, 29}} {
		for _, draw := range drawers(big.NewInt(m), true, rand.NewChaCha8([32]byte{})) {
			seen := map[int64]bool{}
			for range 200 {
				seen[testkit.Must(draw()).Int64()] = true
			}
			if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, want) {
				t.Errorf("mod %d: got %v", m, got)
			}
		}
	}
}

type repeated byte

func (r repeated) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(r)}, len(p))), nil
}

func TestBadSources(t *testing.T) {
	for _, c := range []struct {
		source io.Reader
		want   error
	}{{nil, mulmod.ErrNil}, {new(bytes.Buffer), io.EOF}, {repeated(0xff), mulmod.ErrArgument}, {repeated(0), mulmod.ErrArgument}} {
		for _, draw := range drawers(big.NewInt(1000), true, c.source) {
			if _, err := draw(); !errors.Is(err, c.want) {
				t.Errorf("the source %v gives the error %v, want %v", c.source, err, c.want)
			}
		}
	}
}

func TestIsUnit(t *testing.T) {
	g := fuzz.NewGenerator(6)
	for range testkit.Rounds(2000) {
		m := g.Modulus(g.Width(400))
		x := g.Operand(m)
		want := testkit.Inverse(x, m) != nil
		if testkit.Must(inverse.New(m)).IsUnit(x) != want ||
			testkit.Fit(256, x, m) && testkit.Must(inverse.New256(testkit.U256(m))).IsUnit(testkit.U256(x)) != want ||
			testkit.Fit(64, x, m) && testkit.Must(inverse.New64(m.Uint64())).IsUnit(x.Uint64()) != want {
			t.Fatalf("%#x mod %#x: want %v", x, m, want)
		}
	}
}
