//go:build !purego

package lanes

import "testing"

// Every width that Digits returns is cut into chunks that the kernels accept.
func TestChunkWidths(t *testing.T) {
	for bits := DigitBits * unrolledDigits[len(unrolledDigits)-1]; bits <= MaxBits; bits++ {
		left := Digits(bits)
		for left > maxChunk {
			// The kernel for a square reads twice its width.
			width := chunkWidth(left)
			if width < minChunk || width > maxChunk || width%2 != 0 || 2*width > left {
				t.Fatalf("%d digits begin with a chunk of %d", left, width)
			}
			left -= width
		}
		if left != maxChunk || chunkWidth(left) != maxChunk {
			t.Fatalf("%d digits end with a chunk of %d", Digits(bits), left)
		}
	}
}
