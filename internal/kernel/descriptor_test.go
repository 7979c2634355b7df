package kernel_test

import (
	"math"
	"testing"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/features"
)

func TestDescriptorsAreConsistent(t *testing.T) {
	seen := map[string]bool{}
	for f := range kernel.Families() {
		d := f.Describe()
		for rule, holds := range map[string]bool{
			"has a name of its own":              d.Name != "" && !seen[d.Name],
			"is shown by name only if a path":    (f.String() == d.Name) == f.IsPath(),
			"has 1 to MaxLanes lanes":            d.Lanes >= 1 && d.Lanes <= kernel.MaxLanes,
			"has digits that fit a word":         d.DigitBits >= 1 && d.DigitBits <= 64,
			"has its bounds in order":            d.MaxOddBits == 0 || d.MinOddBits <= d.MaxOddBits,
			"has R only for odd moduli":          !d.Montgomery || d.NeedsOdd || d.OnlyFields,
			"has R if it runs Four":              !d.HasFour || d.Montgomery,
			"has R if it takes secret moduli":    !d.ConstTime || d.Montgomery || f == kernel.Truncated,
			"is hidden and bounded if in lanes":  d.Lanes == 1 || !f.IsPath() && d.MaxOddBits > 0 && d.Montgomery,
			"runs anywhere if it needs no CPU":   d.Needs != 0 || f.Available(),
			"keeps its safety for a single limb": f.ForOneLimb().Describe().ConstTime == d.ConstTime,
		} {
			if !holds {
				t.Errorf("%s breaks the rule that a family %s", d.Name, rule)
			}
		}
		seen[d.Name] = true
		if !f.Available() {
			continue // a build without its assembly does not know its layout
		}
		for bits := max(d.MinOddBits, 1); bits <= 5000 && serves(d, bits); bits++ {
			if n := f.Digits(bits); f.RBits(bits) < bits || n > f.Digits(bits+1) {
				t.Fatalf("%s has %d digits for %d bits, and %d for one more", d.Name, n, bits, f.Digits(bits+1))
			}
		}
	}
}

// serves reports whether an odd modulus of that many bits is within the bounds of d.
func serves(d *kernel.Descriptor, bits int) bool {
	return bits >= d.MinOddBits && (d.MaxBits == 0 || bits <= d.MaxBits) && (d.MaxOddBits == 0 || bits <= d.MaxOddBits)
}

func TestRefusalsFollowTheDescriptor(t *testing.T) {
	for f := range kernel.Families() {
		d := f.Describe()
		for _, bound := range []int{d.MinOddBits, d.MaxOddBits, d.MaxBits} {
			for bits := max(bound-1, 1); bits <= bound+1; bits++ {
				for _, field := range []bool{false, true} {
					want := f.IsPath() && f.Available() && serves(d, bits) && (field || !d.OnlyFields)
					if why := f.Refusal(kernel.Shape{Bits: bits, OddBits: bits, Field: field}); (why == "") != want {
						t.Errorf("%s at %d bits, field %v: the refusal is %q", d.Name, bits, field, why)
					}
				}
			}
		}
	}
	for _, f := range []kernel.Family{kernel.None, 255} {
		if f.Refusal(kernel.Shape{Bits: 1, OddBits: 1}) == "" {
			t.Errorf("%v can be forced", f)
		}
	}
}

// The choices take the CPU as an argument, so every CPU is tried on any machine.
func TestChoicesCanServe(t *testing.T) {
	for cpu := range features.Set(math.MaxUint8) {
		for _, bits := range []int{1, 64, 65, 192, 193, 256, 512, 513, 16384, 16385, 1 << 20} {
			s := kernel.Shape{Bits: bits, OddBits: bits}
			f := kernel.FastestConstTime(s, cpu)
			if d := f.Describe(); !d.ConstTime || !cpu.Has(d.Needs) || !serves(d, bits) {
				t.Fatalf("%d bits on %v get %s", bits, cpu.Names(), d.Name)
			}
			if d := kernel.FastestFour(f, cpu).Describe(); !d.HasFour || !cpu.Has(d.Needs) {
				t.Fatalf("four limbs on %v get %s", cpu.Names(), d.Name)
			}
			lanes, breakEven := kernel.FastestLanes(s, cpu)
			if d := lanes.Describe(); lanes != kernel.None && (!cpu.Has(d.Needs) || !serves(d, bits) || breakEven < 1 || breakEven > d.Lanes) {
				t.Fatalf("a batch of %d bits on %v gets %s from %d jobs", bits, cpu.Names(), d.Name, breakEven)
			}
		}
	}
}
