package modsecret_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/modsecret"
)

func TestSecretModuli(t *testing.T) {
	for f := range kernel.Families() {
		g := fuzz.NewGenerator(uint64(f))
		for range testkit.Rounds(120) {
			m := g.Number(g.Width(1100))
			trimmed := testkit.Must(modsecret.Trim(append([]byte{0, 0}, m.SetBit(m, 0, 1).Bytes()...)))
			if !f.Describe().ConstTime || f.Refusal(plan.ShapeOfSecret(len(trimmed))) != "" {
				continue
			}
			s := testkit.Must(modsecret.New(f, trimmed)).Open()
			x, y := new(big.Int).Abs(g.Operand(m)), new(big.Int).Abs(g.Exponent(128))
			power := testkit.Exp(x, y, m)
			for op, want := range [...]*big.Int{modsecret.Multiply: testkit.Mul(x, y, m), modsecret.Raise: power, modsecret.Invert: testkit.Inverse(x, m)} {
				z := m.Bytes()
				found, err := s.Bytes(modsecret.Operation(op), z, x.Bytes(), y.Bytes())
				if found != (want != nil) {
					t.Fatalf("%v, operation %d on %#x mod %#x: found is %v, error %v", f, op, x, m, found, err)
				}
				if !found {
					want = m // z is untouched
				}
				testkit.Expect(t, f.String(), new(big.Int).SetBytes(z), err, want, x, y, m)
			}
			z := m.Bytes()
			secret.Run(func(a *arena.Arena) { modsecret.ExpOnce(f, z, x.Bytes(), y.Bytes(), trimmed, a, nil) })
			testkit.Expect(t, f.String()+" ExpOnce", new(big.Int).SetBytes(z), nil, power, x, y, m)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestRefusals(t *testing.T) {
	seven := testkit.Must(modsecret.New(kernel.Generic, []byte{7})).Open()
	variableTime := modsecret.OnPublic(nil, 3)
	for i, c := range []struct{ got, want error }{
		{errorOf(modsecret.Trim(nil)), errs.ErrZeroModulus},
		{errorOf(modsecret.Trim([]byte{0, 0})), errs.ErrZeroModulus},
		{errorOf(modsecret.Trim([]byte{1, 2})), errs.ErrArgument},
		{errorOf(modsecret.New(kernel.None, []byte{7})), errs.ErrUnsupported},
		{modsecret.Hidden(nil).Open().Ready(), errs.ErrUnprepared},
		{variableTime.Ready(), errs.ErrUnsupported},
		{errorOf(seven.Bytes(modsecret.Multiply, make([]byte, 2), nil, nil)), errs.ErrArgument},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got the error %v, want %v", i, c.got, c.want)
		}
	}
}
