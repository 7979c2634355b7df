package fuzz_test

import (
	"crypto/rand"
	"errors"
	"io"
	"reflect"
	"testing"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/mulmod"
)

// one returns an argument that is valid for any method: 1, or something that holds it.
func one(t *testing.T, of reflect.Type) reflect.Value {
	v := reflect.New(of).Elem()
	switch of.Kind() {
	case reflect.Interface:
		if of == reflect.TypeFor[io.Reader]() {
			return reflect.ValueOf(rand.Reader)
		}
		return reflect.ValueOf(t.Context())
	case reflect.Pointer:
		v = reflect.New(of.Elem())
		if set := v.MethodByName("SetUint64"); set.IsValid() {
			set.Call([]reflect.Value{reflect.ValueOf(uint64(1))})
		}
	case reflect.Slice:
		v = reflect.Append(v, one(t, of.Elem()))
	case reflect.String:
		v.SetString("1")
	case reflect.Int, reflect.Uint8, reflect.Uint64:
		v = reflect.ValueOf(1).Convert(of)
	default:
	}
	return v
}

// The types of modexp have the methods of those in inverse and mulmod too.
func TestZeroValuesFailWhereTheyCan(t *testing.T) {
	for _, receiver := range []reflect.Type{
		reflect.TypeFor[modexp.Modulus64](), reflect.TypeFor[modexp.Modulus256](), reflect.TypeFor[modexp.Modulus](),
		reflect.TypeFor[modexp.SecretModulus](), reflect.TypeFor[modexp.SecretCRT](), reflect.TypeFor[modexp.Factored](),
		reflect.TypeFor[modexp.FixedBase](), reflect.TypeFor[binomial.Modulus](), reflect.TypeFor[binomial.Table64](),
		reflect.TypeFor[binomial.Table256](), reflect.TypeFor[binomial.Table](),
	} {
		zero := reflect.New(receiver)
		for i := range zero.NumMethod() {
			method, f := zero.Type().Method(i), zero.Method(i)
			var args []reflect.Value
			for j := range f.Type().NumIn() {
				args = append(args, one(t, f.Type().In(j)))
			}
			call := f.Call
			if f.Type().IsVariadic() {
				call = f.CallSlice
			}
			for _, result := range call(args) {
				if err, _ := result.Interface().(error); result.Type() == reflect.TypeFor[error]() && !errors.Is(err, mulmod.ErrUnprepared) {
					t.Errorf("%v.%s: got the error %v", receiver, method.Name, err)
				}
			}
		}
	}
}
