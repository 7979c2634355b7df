package preempt

import (
	"slices"
	"testing"
)

func TestCopyAndClear(t *testing.T) {
	for _, n := range []int{0, 1, run, run + 1, 3*run + 5} {
		src, dst := make([]int, n), make([]int, n)
		for i := range src {
			src[i] = i + 1
		}
		Copy(dst, src)
		if !slices.Equal(dst, src) {
			t.Errorf("Copy of %d elements differs", n)
		}
		Clear(src)
		if !slices.Equal(src, make([]int, n)) {
			t.Errorf("Clear of %d elements leaves some", n)
		}
	}
}
