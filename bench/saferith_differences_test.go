package main

import (
	"math/big"
	"math/bits"
	"reflect"
	"strings"
	"testing"

	original "github.com/cronokirby/saferith"

	"github.com/modarith/modarith/compat/saferith"
)

// needsNewReceiver lists the methods in which the original lets the old value of the receiver into the result.
var needsNewReceiver = []string{"Nat.SetBig", "Int.SetBig", "Int.Add"}

// listedDifference reports whether docs/migrating.md lists the call as one where the packages differ.
// If so, want is the right outcome, by math/big, or empty if the result is undefined.
func listedDifference(name string, args []reflect.Value) (want string, differs bool) {
	value := func(i int) *big.Int { return args[i].Interface().(storable).Big() }
	announced := func(i int) int { return args[i].Interface().(*saferith.Nat).AnnouncedLen() }
	result := func(x *big.Int, length int) string {
		if x == nil {
			x = new(big.Int)
		}
		return describe(reflect.ValueOf(new(original.Nat).SetBig(x, max(length, 0))))
	}
	capacity := func(usual int) int {
		if c := args[len(args)-1].Int(); c >= 0 {
			return int(c)
		}
		return usual
	}
	switch name {
	case "Nat.Exp", "Nat.ExpI":
		x, e, m := value(1), value(2), value(3)
		if e.Sign() < 0 {
			if x = x.ModInverse(x, m); x == nil {
				return result(nil, m.BitLen()), true
			}
		}
		return result(x.Exp(x, e.Abs(e), m), m.BitLen()), m.Bit(0) == 0
	case "Nat.ModInverse":
		x, m := value(1), value(2)
		inverse := new(big.Int).ModInverse(x, m)
		padded := len(x.Bits())*bits.UintSize < announced(1)
		return result(inverse, m.BitLen()), inverse == nil || m.Bit(0) == 0 && (padded || announced(1) > m.BitLen())
	case "Nat.ModSqrt":
		x, p := value(1), value(2)
		return "", p.Bit(0) == 1 && p.Bit(1) == 0 && p.BitLen() > 1 && (!p.ProbablyPrime(0) || big.Jacobi(x, p) < 0)
	case "Nat.Div":
		x, m := value(1), value(2)
		length := capacity(announced(1) - m.BitLen() + 2)
		return result(x.Div(x, m), length), length < 0 || length > announced(1)
	case "Nat.Lsh":
		x, shift := value(1), int(args[2].Uint())
		length := capacity(announced(1) + shift)
		return result(x.Lsh(x, uint(shift)), length), x.BitLen() > length
	case "Nat.Resize", "Nat.SetBig":
		return result(nil, 0), capacity(-1) < 0
	case "Int.Resize", "Int.SetBig":
		return "", capacity(-1) < 0
	case "Modulus.UnmarshalBinary":
		return "an error", fromBytes(args[1].Bytes()).Sign() == 0
	case "ModulusFromHex":
		return "nil, an error", strings.Trim(args[0].String(), "0") == ""
	}
	return "", false
}

// Each case is from the table in docs/migrating.md. The original has to get it wrong, or its row
// should go. The tests of compat/saferith run the same cases on that package.
func TestOriginalHasTheListedFaults(t *testing.T) {
	type nat = original.Nat
	n, mod := func(x uint64) *nat { return new(nat).SetUint64(x) }, original.ModulusFromUint64
	long := func() *nat { return new(nat).Sub(n(0), n(1), 256) }
	for name, c := range map[string]struct {
		got   func() *nat
		right int64
	}{
		"power modulo an even number": {func() *nat { return new(nat).Exp(n(3), n(2), mod(10)) }, 9},
		"inverse modulo an even number": {func() *nat {
			x := n(7)
			return new(nat).ModInverse(x.Add(x, new(nat).Lsh(n(10), 200, -1), -1), mod(10))
		}, 3},
		"no inverse":                {func() *nat { return new(nat).ModInverse(n(6), mod(9)) }, 0},
		"operand of a short sum":    {func() *nat { x := n(255); new(nat).Add(x, x, 4); return x }, 255},
		"short shift":               {func() *nat { return new(nat).Lsh(n(15), 2, 4) }, 12},
		"long quotient":             {func() *nat { return new(nat).Div(long(), original.ModulusFromNat(new(nat).Lsh(n(1), 255, -1)), 512) }, 1},
		"SetBig on a used receiver": {func() *nat { return long().SetBig(big.NewInt(5), 256) }, 5},
		"Int.Add on a used receiver": {func() *nat {
			one := new(original.Int).SetUint64(1)
			return new(original.Int).SetNat(long()).Add(one, one, -1).Abs()
		}, 2},
		"Resize of a reduced receiver": {func() *nat {
			m := mod(7)
			return n(uint64(new(nat).Mod(new(nat).Mod(n(1), m).Resize(256), m).AnnouncedLen()))
		}, 3},
		"no root": {func() *nat { return new(nat).ModSqrt(n(2), mod(13)) }, 0},
		"SetBig on a reduced receiver": {func() *nat {
			m := mod(7)
			return new(nat).Mod(new(nat).Mod(n(1), m).SetBig(big.NewInt(9), 8), m)
		}, 2},
	} {
		if c.got().Big().Cmp(big.NewInt(c.right)) == 0 {
			t.Errorf("%s: the original is right", name)
		}
	}
}
