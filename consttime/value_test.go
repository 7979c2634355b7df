package consttime_test

// These tests treat the types as Go values: copied, compared, printed and encoded.

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/mulmod"
)

func TestACopyIsAnAlias(t *testing.T) {
	m := testkit.Must(consttime.NewModulus(new(consttime.Nat).SetUint64(101)))
	for what, c := range map[string]struct {
		change func(z *consttime.Nat)
		want   *big.Int
		length int
	}{
		"growing":    {func(z *consttime.Nat) { z.Lsh(z, 1000) }, new(big.Int).Lsh(big.NewInt(100), 1000), 1008},
		"shrinking":  {func(z *consttime.Nat) { z.Resize(z, 3) }, big.NewInt(4), 3},
		"unreducing": {func(z *consttime.Nat) { z.SetUint64(1000) }, big.NewInt(1000), 64},
		"clearing":   {(*consttime.Nat).Clear, new(big.Int), 0},
	} {
		for changed := range 2 {
			var names [2]consttime.Nat
			m.Reduce(&names[0], new(consttime.Nat).SetUint64(100))
			names[1] = names[0]
			c.change(&names[changed])
			other, twice := &names[1-changed], new(consttime.Nat)
			m.Add(twice, other, other)
			expect(t, what+", doubled", twice, testkit.Mul(c.want, big.NewInt(2), big.NewInt(101)), 8)
			expect(t, what, other, c.want, c.length)
			if names[0] != names[1] {
				t.Errorf("after %s, the copies are not ==", what)
			}
		}
	}
}

func TestCopiesOfTheZeroValueAreIndependent(t *testing.T) {
	var x consttime.Nat
	y := x
	x.SetUint64(5)
	expect(t, "the copy", &y, new(big.Int), 0)
	y.SetUint64(6)
	expect(t, "the original", &x, big.NewInt(5), 64)
}

func TestDeepEqual(t *testing.T) {
	g := fuzz.NewGenerator(8)
	value := g.Number(319)
	m := testkit.Must(consttime.NewModulus(new(consttime.Nat).SetBytes(bytes.Repeat([]byte{0xff}, 40))))
	x := new(consttime.Nat).SetBytes(value.FillBytes(make([]byte, 40)))
	for bit := range 320 {
		flipped := new(big.Int).Xor(value, powerOfTwo(bit))
		y := new(consttime.Nat).SetBytes(flipped.FillBytes(make([]byte, 40)))
		if reflect.DeepEqual(x, y) || reflect.DeepEqual(*x, *y) {
			t.Fatalf("numbers that differ in bit %d are called equal", bit)
		}
	}
	same := new(consttime.Nat).Resize(nil, 2000)
	m.Reduce(same, x)
	if !reflect.DeepEqual(x, same) {
		t.Error("spare room, or having been reduced, makes a number differ from itself")
	}
	if reflect.DeepEqual(x, new(consttime.Nat).Resize(x, 321)) {
		t.Error("numbers of different lengths are called equal")
	}
	other := testkit.Must(consttime.NewModulus(new(consttime.Nat).Add(x, x)))
	if reflect.DeepEqual(m, other) ||
		reflect.DeepEqual(testkit.Must(consttime.NewCRT(m)), testkit.Must(consttime.NewCRT(other))) ||
		reflect.DeepEqual(testkit.Must(m.NewFixedBase(x, 8)), testkit.Must(m.NewFixedBase(nil, 8))) {
		t.Error("different prepared values are called equal")
	}
}

// holder has a value in every place from which package fmt prints it differently.
type holder[T any] struct {
	Value, value     T
	Pointer, pointer *T
	slice            []T
	table            map[int]*T
	boxed            any
}

func printsNoDigits[T any](t *testing.T, secret *T, limb uint64) {
	t.Helper()
	h := holder[T]{*secret, *secret, secret, secret, []T{*secret}, map[int]*T{0: secret}, *secret}
	for verb := 'A'; verb <= 'z'; verb++ {
		for _, flag := range []string{"", "+", "#"} {
			format := "%" + flag + string(verb)
			text := strings.ToLower(fmt.Sprintf(strings.Repeat(format, 5), secret, *secret, h, &h, reflect.ValueOf(h).Field(1)))
			for _, base := range []int{2, 8, 10, 16} {
				if strings.Contains(text, testkit.Big(limb).Text(base)) {
					t.Fatalf("%s prints %s", format, text)
				}
			}
		}
	}
}

func TestPrintingShowsNoDigits(t *testing.T) {
	const limb = 123456789123456789
	x := new(consttime.Nat).SetUint64(limb)
	m := testkit.Must(consttime.NewModulus(x))
	printsNoDigits(t, x, limb)
	printsNoDigits(t, m, limb)
	printsNoDigits(t, testkit.Must(m.NewFixedBase(x, 8)), limb)
	printsNoDigits(t, testkit.Must(consttime.NewCRT(m)), limb)
	for _, verb := range []string{"%v", "%+v", "%#v", "%d", "%x", "%s", "%q"} {
		if text := fmt.Sprintf(verb+verb, x, *x); text != "Nat(64 bits)Nat(64 bits)" {
			t.Errorf("%s prints %s", verb, text)
		}
	}
}

// A share is a record with a secret in it, beside a field that every encoder accepts.
type share[T any] struct {
	Index  int
	Secret T
}

func refusesEncoders[T any](t *testing.T, secret *T) {
	t.Helper()
	byValue, byPointer := share[T]{1, *secret}, share[*T]{1, secret}
	for i, v := range []any{secret, *secret, byValue, &byValue, byPointer, []T{*secret}} {
		if text, err := json.Marshal(v); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T, form %d: JSON gives %s, and the error %v", secret, i, text, err)
		}
		if err := xml.NewEncoder(io.Discard).EncodeElement(v, xml.StartElement{Name: xml.Name{Local: "a"}}); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T, form %d: XML gives the error %v", secret, i, err)
		}
		if err := gob.NewEncoder(io.Discard).Encode(v); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T, form %d: gob gives the error %v", secret, i, err)
		}
	}
	for _, text := range []string{`{}`, `5`, `"5"`, `[]`, `null`} {
		if err := json.Unmarshal([]byte(`{"Secret":`+text+`}`), new(share[T])); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T: reading the JSON %s gives the error %v", secret, text, err)
		}
	}
	var stream bytes.Buffer
	if err := gob.NewEncoder(&stream).Encode(share[struct{ Digits int }]{Index: 1}); err != nil {
		t.Fatal(err)
	}
	for i, target := range []any{new(share[T]), new(share[*T])} {
		if err := json.Unmarshal([]byte(`{"Secret":{}}`), target); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T, form %d: reading JSON gives the error %v", secret, i, err)
		}
		if err := xml.Unmarshal([]byte(`<a><Secret></Secret></a>`), target); !errors.Is(err, mulmod.ErrArgument) {
			t.Errorf("%T, form %d: reading XML gives the error %v", secret, i, err)
		}
		if gob.NewDecoder(bytes.NewReader(stream.Bytes())).Decode(target) == nil {
			t.Errorf("%T, form %d: reading gob gives no error", secret, i)
		}
	}
}

func TestEncodingIsAnError(t *testing.T) {
	x := new(consttime.Nat).SetUint64(101)
	m := testkit.Must(consttime.NewModulus(x))
	refusesEncoders(t, x)
	refusesEncoders(t, m)
	refusesEncoders(t, testkit.Must(m.NewFixedBase(x, 8)))
	refusesEncoders(t, testkit.Must(consttime.NewCRT(m)))
}

func TestNilPointersPrintAndEncode(t *testing.T) {
	var absent share[*consttime.Nat]
	if text := fmt.Sprint(absent); text != "{0 <nil>}" {
		t.Errorf("it prints as %s", text)
	}
	if err := errors.Join(gob.NewEncoder(io.Discard).Encode(absent), xml.NewEncoder(io.Discard).Encode(absent.Secret)); err != nil {
		t.Error(err)
	}
	text := testkit.Must(json.Marshal(absent))
	if err := json.Unmarshal(text, &absent); err != nil || absent.Secret != nil {
		t.Errorf("%s comes back as %v, with the error %v", text, absent, err)
	}
}
