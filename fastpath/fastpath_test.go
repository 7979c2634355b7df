package fastpath_test

import (
	"errors"
	"math/big"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/plumbing/features"
)

func ones(bits int) *big.Int {
	m := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	return m.Sub(m, big.NewInt(1))
}

func TestForcing(t *testing.T) {
	wordTimesTwos := new(big.Int).Lsh(ones(64), 100)
	for _, c := range []struct {
		path            fastpath.Path
		served, refused *big.Int
	}{
		{fastpath.Word, ones(64), ones(65)},
		{fastpath.Float, ones(64), ones(65)},
		{fastpath.ShiftAdd, ones(256), ones(257)},
		{fastpath.Uint256, ones(256), ones(257)},
		{fastpath.Gnark, testkit.Fields()[1], ones(254)},
		{fastpath.ADX, ones(65), wordTimesTwos},
		{fastpath.ARM64, ones(65), wordTimesTwos},
		{fastpath.IFMA, ones(83146), ones(83147)},
		{fastpath.IFMA, wordTimesTwos, big.NewInt(1024)},
	} {
		plan, err := fastpath.Select(c.served, c.path)
		if (err == nil) != c.path.Available() || err == nil && (plan.Exp(1, 2) != c.path || plan.ExpOnce(999, 999) != c.path || plan.Mul() != c.path) {
			t.Errorf("%v is not forced on %d bits: error %v", c.path, c.served.BitLen(), err)
		}
		if _, err := fastpath.Select(c.refused, c.path); !errors.Is(err, fastpath.ErrUnsupported) {
			t.Errorf("%v on %d bits: error %v", c.path, c.refused.BitLen(), err)
		}
	}
	if _, err := fastpath.Select(ones(8), 200); !errors.Is(err, fastpath.ErrUnsupported) {
		t.Errorf("unknown path: error %v", err)
	}
}

func TestChoiceCanBeForced(t *testing.T) {
	g := fuzz.NewGenerator(1)
	for range 2000 {
		m := g.Modulus(g.Width(5000))
		plan := testkit.Must(fastpath.Select(m, fastpath.Auto))
		for _, path := range []fastpath.Path{plan.Mul(), plan.ConstTime(), plan.Exp(5000, 5000), plan.ExpOnce(2, 2)} {
			if _, err := fastpath.Select(m, path); err != nil || path == fastpath.Auto {
				t.Fatalf("%v was chosen for %#x: %v", path, m, err)
			}
		}
		if p := plan.ConstTime(); !slices.Contains([]fastpath.Path{fastpath.Word, fastpath.ADX, fastpath.IFMA, fastpath.Generic, fastpath.ARM64, fastpath.Radix28}, p) {
			t.Fatalf("%v was chosen for secrets", p)
		}
	}
}

func TestBestKernelIsChosen(t *testing.T) {
	want := fastpath.Generic
	for _, p := range []fastpath.Path{fastpath.ADX, fastpath.ARM64, fastpath.IFMA} {
		if p.Available() {
			want = p
		}
	}
	if runtime.GOARCH == "wasm" || strconv.IntSize == 32 || features.Present().Has(features.SlowMultiplier) {
		want = fastpath.Radix28
	}
	if got := testkit.Must(fastpath.Select(ones(2048), fastpath.Auto)).ConstTime(); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBatchUsesTheLanesWhereTheyServe(t *testing.T) {
	family, widest := "", 0
	if fastpath.IFMA.Available() {
		family, widest = "ifma-lanes", 16384
	} else if slices.Contains(fastpath.Features(), "avx2") {
		family, widest = "avx2-lanes", 7136
	}
	for _, bits := range []int{64, 65, 7136, 7137, 16384, 16385} {
		wantName, wantLanes := "", 1
		if bits > 64 && bits <= widest {
			wantName, wantLanes = family, 8
		}
		if name, lanes := testkit.Must(fastpath.Select(ones(bits), fastpath.Auto)).Batch(); name != wantName || lanes != wantLanes {
			t.Errorf("%d bits: got %q with %d lanes", bits, name, lanes)
		}
	}
}

func TestStepDown(t *testing.T) {
	for _, feature := range fastpath.Features() {
		if strings.Contains(os.Getenv("GODEBUG"), "cpu."+feature+"=off") {
			t.Errorf("%s is used though GODEBUG turns it off", feature)
		}
	}
}

func TestNames(t *testing.T) {
	for _, p := range append(fastpath.Paths(), fastpath.Auto) {
		if got, err := fastpath.Parse(strings.ToUpper(p.String())); got != p || err != nil {
			t.Errorf("%v parses as %v, error %v", p, got, err)
		}
	}
	if _, err := fastpath.Parse("avx"); err == nil {
		t.Error("an unknown name is no error")
	}
}
