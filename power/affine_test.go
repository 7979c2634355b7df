package power_test

import (
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/power"
)

func TestRotationDoesNotDependOnTheLengthOfTheAxis(t *testing.T) {
	want := testkit.Must(power.Rotate(1, 1, 0, 1)).Matrix()
	for _, scale := range []float64{5e-324, 0x1p-1070, 0x1p-600, 0x1p1023} {
		if got := testkit.Must(power.Rotate(scale, scale, 0, 1)).Matrix(); got != want {
			t.Errorf("an axis of (%g, %[1]g, 0) gives %v, want %v", scale, got, want)
		}
	}
}
