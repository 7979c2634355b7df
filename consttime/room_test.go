package consttime_test

import (
	"bytes"
	"fmt"
	"math/big"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
)

// An output that is used again would hide its growth in the first run, so here each run gets
// a new one, with room for the result and no more.
func TestJustEnoughRoomIsEnough(t *testing.T) {
	type nat = *consttime.Nat
	g := fuzz.NewGenerator(9)
	for _, bits := range []int{8, 24, 64, 72, 136, 256, 521} {
		x, y := new(consttime.Nat).Resize(secretOf(g, g.Number(bits)), bits), new(consttime.Nat).SetBytes([]byte{201})
		m := testkit.Must(consttime.NewModulus(secretOf(g, g.Modulus(bits))))
		table, c := testkit.Must(m.NewFixedBase(x, 8)), testkit.Must(consttime.NewCRT(m))
		long, terms := bytes.Repeat([]byte{1}, 300), []nat{y}
		for what, op := range map[string]func(z nat){
			"Set":              func(z nat) { z.Set(x) },
			"SetBytes":         func(z nat) { z.SetBytes(long) },
			"Resize":           func(z nat) { z.Resize(x, 7) },
			"Add":              func(z nat) { z.Add(x, y) },
			"Sub":              func(z nat) { z.Sub(x, y) },
			"Mul":              func(z nat) { z.Mul(x, y) },
			"square":           func(z nat) { z.Mul(x, x) },
			"quotient":         func(z nat) { z.DivMod(x, y, nil) },
			"remainder":        func(z nat) { nat(nil).DivMod(x, y, z) },
			"GCD":              func(z nat) { z.GCD(x, y) },
			"Lsh":              func(z nat) { z.Lsh(x, 3) },
			"Rsh":              func(z nat) { z.Rsh(x, 7) },
			"Select":           func(z nat) { z.Select(1, x, y) },
			"Modulus.Value":    func(z nat) { m.Value(z) },
			"Modulus.SetBytes": func(z nat) { m.SetBytes(z, long) },
			"Modulus.Reduce":   func(z nat) { m.Reduce(z, x) },
			"Modulus.Add":      func(z nat) { m.Add(z, x, y) },
			"Modulus.Sub":      func(z nat) { m.Sub(z, x, y) },
			"Modulus.Neg":      func(z nat) { m.Neg(z, x) },
			"Modulus.Mul":      func(z nat) { m.Mul(z, x, x) },
			"Modulus.Inverse":  func(z nat) { m.Inverse(z, x) },
			"Modulus.Signed":   func(z nat) { m.Signed(z, x) },
			"Modulus.Exp":      func(z nat) { m.Exp(z, x, y) },
			"Modulus.MultiExp": func(z nat) { _ = m.MultiExp(z, terms, terms) },
			"FixedBase.Exp":    func(z nat) { table.Exp(z, y) },
			"CRT.Combine":      func(z nat) { _ = c.Combine(z, x) },
			"CRT.Exp":          func(z nat) { _ = c.Exp(z, x, y) },
		} {
			want := new(consttime.Nat)
			op(want)
			outputs, used := make([]consttime.Nat, 12), 0 // NoAllocs makes at most 12 runs
			for i := range outputs {
				outputs[i].Resize(nil, want.Len())
			}
			what = fmt.Sprintf("%s at %d bits", what, bits)

			testkit.NoAllocs(t, what, func() {
				op(&outputs[used])
				used++
			})
			expect(t, what, &outputs[0], want.BigVarTime(), want.Len())
		}
	}
}

func TestSetBytesReadsAllOfALongInput(t *testing.T) {
	m := testkit.Must(consttime.NewModulus(new(consttime.Nat).SetUint64(1009)))
	b, z := make([]byte, 40), new(consttime.Nat)
	b[39] = 7
	if m.SetBytes(z, b) != 1 {
		t.Error("leading zeros put 7 out of range")
	}
	expect(t, "7", z, big.NewInt(7), 16)
	for i := range 39 {
		b[i] = 0x80
		if m.SetBytes(z, b) != 0 {
			t.Errorf("%x is in range", b)
		}
		expect(t, "out of range", z, new(big.Int), 16)
		b[i] = 0
	}
}
