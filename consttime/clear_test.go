package consttime

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"testing"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

// reachableWords returns every slice of words that v leads to, so that a new field cannot be missed.
func reachableWords(v reflect.Value) (found [][]uint64) {
	switch {
	case v.Type() == reflect.TypeFor[[]uint64]():
		return [][]uint64{unsafe.Slice((*uint64)(v.UnsafePointer()), v.Len())}
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return reachableWords(v.Elem())
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			found = append(found, reachableWords(v.Field(i))...)
		}
	case v.Kind() == reflect.Slice || v.Kind() == reflect.Array:
		for i := range v.Len() {
			found = append(found, reachableWords(v.Index(i))...)
		}
	}
	return found
}

func checkWipes(t *testing.T, what string, state reflect.Value, wipe func()) {
	t.Helper()
	memory := reachableWords(state)
	dirty := func() bool {
		return slices.ContainsFunc(slices.Concat(memory...), func(word uint64) bool { return word != 0 })
	}
	if !dirty() {
		t.Fatalf("%s: found no secret to wipe", what)
	}
	wipe()
	if dirty() {
		t.Errorf("%s: Clear left something", what)
	}
	wipe()
}

func TestClear(t *testing.T) {
	ending := func(last byte) *Modulus {
		m, err := NewModulus(new(Nat).SetBytes(append(bytes.Repeat([]byte{0xc5}, 127), last)))
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	x, e := new(Nat).SetUint64(3), new(Nat).SetUint64(1<<60+1)
	for name, m := range map[string]*Modulus{"odd": ending(1), "even": ending(4), "square": ending(1).Squared()} {
		product, errProduct := NewCRT(m, ending(3))
		table, errTable := m.NewFixedBase(x, 64)
		if err := errors.Join(errProduct, errTable); err != nil {
			t.Fatal(err)
		}
		var want, wantJoined, got Nat
		m.Exp(&want, x, e)
		errBefore := product.Exp(&wantJoined, x, e, e)

		copied := *m
		checkWipes(t, name+" modulus", reflect.ValueOf(m.state()), m.Clear)
		copied.Exp(&got, x, e)
		if got.IsZero() == 0 || !errors.Is(copied.MultiExp(&got, nil, nil), errs.ErrUnprepared) {
			t.Errorf("%s: a copy of a cleared modulus is no zero Modulus", name)
		}

		table.Exp(&got, e)
		if got.Equal(&want) == 0 {
			t.Errorf("%s: clearing the modulus changed its fixed base", name)
		}
		if err := errors.Join(errBefore, product.Exp(&got, x, e, e)); err != nil || got.Equal(&wantJoined) == 0 {
			t.Errorf("%s: clearing the modulus changed its CRT, with the error %v", name, err)
		}

		checkWipes(t, name+" fixed base", reflect.ValueOf(table.state()), table.Clear)
		checkWipes(t, name+" CRT", reflect.ValueOf(product.state()), product.Clear)
		table.Exp(&got, e)
		if got.IsZero() == 0 || !errors.Is(product.Exp(&got, x, e, e), errs.ErrUnprepared) {
			t.Errorf("%s: a cleared fixed base or CRT is no zero value", name)
		}
	}
	(*Modulus)(nil).Clear()
	(*CRT)(nil).Clear()
	(*FixedBase)(nil).Clear()
}
