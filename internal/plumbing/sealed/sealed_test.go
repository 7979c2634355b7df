package sealed_test

import (
	"reflect"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/rings/mod256"
	"github.com/modarith/modarith/internal/rings/mod64"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/mulmod"
)

func holdsOnly[Public, State any](t *testing.T) {
	t.Helper()
	if p, s := reflect.TypeFor[Public](), reflect.TypeFor[State](); p.NumField() != 1 || p.Field(0).Type != s {
		t.Errorf("%v does not hold just a %v", p, s)
	}
}

func TestLayouts(t *testing.T) {
	holdsOnly[fastpath.Plan, plan.Plan](t)
	holdsOnly[mulmod.Option, fastpath.Path](t)
	holdsOnly[mulmod.Modulus64, mod64.Modulus](t)
	holdsOnly[mulmod.Modulus256, mod256.Modulus](t)
	holdsOnly[mulmod.Modulus, *modbig.Modulus](t)
	holdsOnly[mulmod.SecretModulus, modsecret.Hidden](t)
}
