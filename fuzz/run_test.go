package fuzz_test

import (
	"math/big"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/modarith/modarith/fuzz"
)

func TestMisuseFails(t *testing.T) {
	skip := func(...*big.Int) (*big.Int, error) { return nil, fuzz.ErrSkip }
	right := standIns[0].target(false)
	for i, misuse := range []func(fuzz.TB){
		func(t fuzz.TB) { fuzz.Check(t, wordMul, skip) },
		func(t fuzz.TB) { fuzz.Check(t, wordMul, nil) },
		func(t fuzz.TB) { fuzz.Check(t, fuzz.Config{}, right) },
		func(t fuzz.TB) { fuzz.Check(t, fuzz.Config{Op: fuzz.Mul, MinBits: 9, MaxBits: 8}, right) },
		func(t fuzz.TB) {
			fuzz.Check(t, fuzz.Config{Op: fuzz.Mul, Modulus: big.NewInt(8), OddModulus: true}, right)
		},
		func(t fuzz.TB) { fuzz.Check(t, fuzz.Config{Op: fuzz.Mul, Timeout: -1}, right) },
		func(t fuzz.TB) { fuzz.Replay(t, wordMul, right, "1", "two", "3") },
		func(t fuzz.TB) { fuzz.Replay(t, wordMul, skip, "1", "2", "3") },
	} {
		var r recorder
		misuse(&r)
		if r.message == "" {
			t.Errorf("misuse %d passed", i)
		}
	}
}

func TestCallsThatNeverReturn(t *testing.T) {
	hang := func(...*big.Int) (*big.Int, error) {
		<-t.Context().Done()
		return nil, fuzz.ErrSkip
	}
	var r recorder
	fuzz.Check(&r, fuzz.Config{Op: fuzz.Inv, Timeout: time.Millisecond}, hang)
	if !strings.Contains(r.message, "no result in 1ms") ||
		!strings.Contains(r.message, "Timeout: 1000000}") {
		t.Errorf("a hang: got %q", r.message)
	}
	exit := func(...*big.Int) (*big.Int, error) {
		runtime.Goexit()
		return nil, fuzz.ErrSkip
	}
	fuzz.Check(&r, fuzz.Config{Op: fuzz.Inv}, exit)
	if !strings.Contains(r.message, "ended its goroutine") {
		t.Errorf("an exit: got %q", r.message)
	}
}

func TestReplayAliasesOnlyIfAsked(t *testing.T) {
	// This is -(-a * b), unless negating a also negates b.
	f := func(a ...*big.Int) (*big.Int, error) {
		z := new(big.Int).Mul(a[0].Neg(a[0]), a[1])
		return z.Mod(z.Neg(z), a[2]), nil
	}
	fuzz.Replay(t, fuzz.Config{Op: fuzz.Mul}, f, "1", "1", "3")
	var r recorder
	fuzz.Replay(&r, fuzz.Config{Op: fuzz.Mul, Aliased: true}, f, "1", "1", "3")
	if r.message != "mul 1 1 3: got 0x2, want 0x1" {
		t.Errorf("got %q", r.message)
	}
	fuzz.Check(&r, fuzz.Config{Op: fuzz.Mul, Aliased: true}, f)
	if !strings.Contains(r.message, `fuzz.Config{Op: "mul", Aliased: true}`) {
		t.Errorf("got %q", r.message)
	}
}
