package features_test

import (
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/plumbing/features"
)

func TestSets(t *testing.T) {
	both := features.ADX | features.IFMA
	if !both.Has(0) || !both.Has(features.IFMA) || !both.Has(both) || both.Has(features.ADX|features.AVX2) {
		t.Error("Has is not the test for a subset")
	}
	for set, want := range map[features.Set]string{0: "", features.AVX2: "avx2", both: "adx avx512ifma"} {
		if got := strings.Join(set.Names(), " "); got != want {
			t.Errorf("the names of %b are %q, want %q", set, got, want)
		}
	}
}
