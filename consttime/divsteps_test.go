package consttime_test

import (
	"math/big"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// The numbers get no leading zeros beyond the row's length, as those would buy more steps.
func TestSlowDivsteps(t *testing.T) {
	for _, r := range testkit.SlowDivsteps() {
		t.Run(r.Fields[0], func(t *testing.T) {
			bits, f, g, divisor := int(r.Int(0).Int64()), r.Int(1), r.Int(2), r.Int(3)
			number := func(x *big.Int) *consttime.Nat {
				return new(consttime.Nat).SetBytes(x.FillBytes(make([]byte, bits/8)))
			}
			m, inverse := testkit.Must(consttime.NewModulus(number(f))), testkit.Inverse(g, f)
			if got := new(consttime.Nat).GCD(number(f), number(g)).BigVarTime(); got.Cmp(divisor) != 0 {
				t.Errorf("GCD gives %#x, want %#x", got, divisor)
			}
			if got := m.IsUnit(number(g)); got != choice(inverse != nil) {
				t.Errorf("IsUnit gives %d", got)
			}
			z := new(consttime.Nat)
			if exists := m.Inverse(z, number(g)); exists != choice(inverse != nil) || z.BigVarTime().Cmp(orZero(inverse)) != 0 {
				t.Errorf("Inverse gives %#x and %d, want %#x", z.BigVarTime(), exists, inverse)
			}
		})
	}
}
