package saferith_test

import (
	"bytes"
	"encoding"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"reflect"
	"testing"

	"github.com/modarith/modarith/compat/saferith"
)

// The bytes in this file were written by github.com/cronokirby/saferith v0.33.0. Programs have keys
// stored in these encodings, so they never change.

func TestStoredEncodings(t *testing.T) {
	m := saferith.ModulusFromUint64(1009)
	for _, c := range []struct {
		name  string
		value encoding.BinaryMarshaler
		want  string
	}{
		{"zero value", new(saferith.Nat), ""},
		{"word", word(5), "0000000000000005"},
		{"leading zeros", new(saferith.Nat).SetBytes([]byte{0, 0, 1}), "000001"},
		{"sum", new(saferith.Nat).Add(word(5), word(6), -1), "00000000000000000b"},
		{"wrapped difference", new(saferith.Nat).Sub(word(5), word(6), 77), "1fffffffffffffffffff"},
		{"product", new(saferith.Nat).Mul(word(1<<63), word(6), -1), "00000000000000030000000000000000"},
		{"quotient", new(saferith.Nat).Div(word(1<<40), m, -1), "00000040f39161"},
		{"residue", new(saferith.Nat).Mod(word(5), m), "0005"},
		{"root", new(saferith.Nat).ModSqrt(word(2), m), "01b7"},
		{"modulus", saferith.ModulusFromBytes([]byte{0, 0, 3, 0xf1}), "03f1"},
		{"zero Int", new(saferith.Int), "00"},
		{"positive", signed(5, 0), "000000000000000005"},
		{"negative", signed(5, 1), "010000000000000005"},
		{"negated zero", signed(0, 1), "010000000000000000"},
		{"opposites", new(saferith.Int).Add(signed(5, 1), signed(5, 0), -1), "00000000000000000000"},
		{"two negative zeros", new(saferith.Int).Add(signed(0, 1), signed(0, 1), -1), "00000000000000000000"},
		{"sum cut to zero", new(saferith.Int).Add(signed(255, 1), signed(1, 1), 8), "0100"},
		{"negative times zero", new(saferith.Int).Mul(signed(5, 1), signed(0, 0), 8), "0100"},
		{"symmetric zero", new(saferith.Int).SetModSymmetric(word(0), m), "010000"},
		{"symmetric half", new(saferith.Int).SetModSymmetric(word(5), saferith.ModulusFromUint64(10)), "0105"},
	} {
		stored := must(c.value.MarshalBinary())
		if got := hex.EncodeToString(stored); got != c.want {
			t.Errorf("%s is stored as %q, want %q", c.name, got, c.want)
		}
		read := reflect.New(reflect.TypeOf(c.value).Elem()).Interface()
		if err := read.(encoding.BinaryUnmarshaler).UnmarshalBinary(stored); err != nil || fmt.Sprint(read) != fmt.Sprint(c.value) {
			t.Errorf("%s, %v, is read back as %v, %v", c.name, c.value, read, err)
		}
	}
}

func TestStoredGob(t *testing.T) {
	const stored = "277f03010105736861726501ff8000010301015801ff820001014901ff840001014d01ff860000000aff81060102ff880000" +
		"000aff83060102ff8a0000000aff85060102ff8c0000001cff80010800000000000000050109010000000000000000010203" +
		"f100"
	var share struct {
		X *saferith.Nat
		I *saferith.Int
		M *saferith.Modulus
	}
	if err := gob.NewDecoder(bytes.NewReader(must(hex.DecodeString(stored)))).Decode(&share); err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(share.X, share.I, share.M), "0x00000000_00000005 -0x00000000_00000000 0x03F1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
