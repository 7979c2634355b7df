// Package targets runs a test's cases on the implementations in the registry,
// [fuzz.Targets], so that a new path or number type is tested without an edit. It
// stands apart from testkit, which the packages below fuzz import for their tests.
package targets

import (
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/inverse"
)

// A Set is some of the implementations of one operation.
type Set struct {
	op      fuzz.Op
	targets []target

	// Copy makes the operands that a target is given and may overwrite.
	Copy func(*big.Int) *big.Int
}

// A target is an implementation, with what its name tells of the cases it takes.
type target struct {
	fuzz.Target
	bits      int // the width of its number type, or 0 if there is no limit
	path      fastpath.Path
	constTime bool
	secret    bool // whether the modulus is secret too
}

// Matching returns the targets for op whose names match the regular expression.
// It panics if there is none.
func Matching(op fuzz.Op, names string) Set {
	s := Set{op: op, Copy: func(x *big.Int) *big.Int { return new(big.Int).Set(x) }}
	wanted := regexp.MustCompile(names)
	for _, registered := range fuzz.Targets(op) {
		if wanted.MatchString(registered.Name) {
			s.targets = append(s.targets, describe(registered))
		}
	}
	if len(s.targets) == 0 {
		panic("no target for " + string(op) + " matches " + names)
	}
	return s
}

func describe(registered fuzz.Target) target {
	kind, pathName, _ := strings.Cut(registered.Name, "/")
	t := target{Target: registered, secret: strings.HasPrefix(kind, "Secret")}
	t.constTime = t.secret || strings.Contains(kind, "ConstTime")
	switch {
	case strings.HasSuffix(kind, "64"):
		t.bits = 64
	case strings.HasSuffix(kind, "256"):
		t.bits = 256
	}
	for _, path := range fastpath.Paths() {
		if path.String() == pathName {
			t.path = path
		}
	}
	return t
}

// takes reports whether the target must answer the case. This is decided here,
// so that a target which wrongly skips a case fails the test. It keeps what it
// learns of each path in known, which must be for this case alone.
func (t target) takes(operands []*big.Int, known map[fastpath.Path]service) bool {
	m := operands[len(operands)-1]
	negative := slices.ContainsFunc(operands, func(x *big.Int) bool { return x.Sign() < 0 })
	if t.bits > 0 && !testkit.Fit(t.bits, operands...) || t.constTime && negative || t.secret && m.Bit(0) == 0 {
		return false
	}
	s, ok := known[t.path]
	if !ok {
		s = serviceOf(t.path, m)
		known[t.path] = s
	}
	return s.constTime || s.variableTime && !t.constTime
}

// A service is the kinds of operation that a path must answer for one modulus.
type service struct{ variableTime, constTime bool }

func serviceOf(path fastpath.Path, m *big.Int) service {
	plan, err := fastpath.Select(m, path)
	if errors.Is(err, fastpath.ErrUnsupported) {
		return service{}
	}
	// Any other error is for a bad modulus, which every operation must report.
	return service{true, err != nil || plan.ConstTime() != fastpath.Auto}
}

// Check fails t unless every target that takes the operands returns want, or an
// error if want is nil. The last operand is the modulus. A target may change only
// the operand that it uses as its output, and none if it fails.
func (s Set) Check(t *testing.T, want *big.Int, operands ...*big.Int) {
	t.Helper()
	copies, known := make([]*big.Int, len(operands)), map[fastpath.Path]service{}
	for _, target := range s.targets {
		if !target.takes(operands, known) {
			continue
		}
		for i, x := range operands {
			copies[i] = s.Copy(x)
		}
		got, err := target.Func(copies...)
		if errors.Is(err, fuzz.ErrSkip) || (err != nil) != (want == nil) || err == nil && got.Cmp(want) != 0 {
			t.Fatalf("%s %s %#x:\n got %#x, error %v\nwant %#x", s.op, target.Name, operands, got, err, want)
		}
		for i, x := range operands {
			if (copies[i] != got || err != nil) && copies[i].Cmp(x) != 0 {
				t.Fatalf("%s %s %#x changed operand %d to %#x", s.op, target.Name, operands, i, copies[i])
			}
		}
		if x, m := operands[0], operands[len(operands)-1]; err != nil && m.Sign() > 0 && !target.saysNoInverse(err, x, m) {
			t.Fatalf("%s %s %#x: wrong error %v", s.op, target.Name, operands, err)
		}
	}
}

// saysNoInverse reports whether err is the error for an x that has no inverse
// modulo m. It must carry their gcd, unless that would leak a secret.
func (t target) saysNoInverse(err error, x, m *big.Int) bool {
	var e *inverse.NoInverseError
	hasGCD := errors.As(err, &e)
	return errors.Is(err, inverse.ErrNoInverse) && hasGCD != t.constTime &&
		(!hasGCD || e.GCD.Cmp(new(big.Int).GCD(nil, nil, x, m)) == 0)
}
