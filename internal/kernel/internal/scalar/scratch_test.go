//go:build (amd64 || arm64) && !purego

package scalar

import (
	"testing"

	"github.com/modarith/modarith/internal/plumbing/features"
)

// Each function gets exactly the scratch that the comments derive, and would panic
// if it sliced off more. What it takes depends on the width alone.
func TestScratchBounds(t *testing.T) {
	if features.Present()&(features.ADX|features.ARM64) == 0 {
		t.Skip("no such assembly runs here")
	}
	widths := []int{1025, 2049, 4097} // the longer half is odd at every level
	for n := minChunk; n <= 600; n++ {
		widths = append(widths, n)
	}
	for _, n := range widths {
		x, z, k := make([]uint64, n), make([]uint64, 2*n), karatsubaScratch(n)
		for name, run := range map[string]func(){
			"mulKaratsuba": func() { mulKaratsuba(z, x, x, make([]uint64, k), nil) },
			"sqrKaratsuba": func() { sqrKaratsuba(z, x, make([]uint64, k), nil) },
			"mulLow":       func() { mulLow(z[:n], x, x, make([]uint64, 2*n+k), nil) },
			"mulCyclic":    func() { mulCyclic(z[:n], x, x, make([]uint64, 2*n+k), nil) },
			"Mul": func() {
				Mul(z[:n], x, x, &Context{Consts: make([]uint64, ConstsSize(n)), Work: make([]uint64, WorkSize(n))})
			},
		} {
			func() {
				defer func() {
					if err := recover(); err != nil {
						t.Fatalf("%s on %d limbs: %v", name, n, err)
					}
				}()
				run()
			}()
		}
	}
}
