//go:build go1.25

package fuzz_test

import (
	"math/big"
	"testing"
	"testing/synctest"
	"time"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
)

func TestNoCallAfterATimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		calls := 0
		slow := func(a ...*big.Int) (*big.Int, error) {
			calls++
			time.Sleep(time.Hour)
			return testkit.Exp(a[0], a[1], a[2]), nil
		}
		var r recorder
		fuzz.Replay(&r, fuzz.Config{Op: fuzz.Exp}, slow, "2", "6", "7") // an exponent that the identity splits
		time.Sleep(4 * time.Hour)
		synctest.Wait()
		if calls != 1 || r.message != "exp 2 6 7: no result in 30s" {
			t.Errorf("%d calls, and the message %q", calls, r.message)
		}
	})
}
