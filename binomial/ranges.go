package binomial

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/word"
	"github.com/modarith/modarith/internal/rings/mod64"
)

// maxRange is the most terms for byRanges. It takes some seconds for that many.
const maxRange = 5_000_000_000

// byRanges divides n(n-1)...(n-k+1) by k!, where the modulus is a prime of one word, above n.
func (m *Modulus) byRanges(ctx context.Context, n, k uint64) (*big.Int, error) {
	choice := plan.ForBig(m.value)
	w := mod64.New(&choice, m.value.Uint64())
	above, below := rangeProduct(ctx, &w, n-k+1, k), rangeProduct(ctx, &w, 1, k)
	below, _ = w.Inverse(below) // every term is below the prime
	return fromWord(w.Mul(above, below)), ctx.Err()
}

// rangeProduct multiplies count numbers from first up, which are below the modulus. The result may
// be off by a power of Montgomery's R, which is the same for equal counts.
//
// It takes them in blocks around a centre c, where (c-j)(c+j) is c² - j². So two terms cost one
// subtraction and one product. Each j has a product of its own, which suits the vector units.
func rangeProduct(ctx context.Context, w *mod64.Modulus, first, count uint64) uint64 {
	const pairs, block = 256, 2*256 + 1
	product, m, odd := uint64(1), w.M, w.Odd()
	if count >= 2*block {
		var squares, terms, products [pairs]uint64
		for j := range uint64(pairs) {
			squares[j], products[j] = w.Mul(j+1, j+1), 1
		}
		for blocks := 0; count >= block; first, count, blocks = first+block, count-block, blocks+1 {
			if blocks%(checkEvery/pairs) == 0 && cancel.Err(ctx) != nil {
				return 1
			}
			centre := first + pairs
			square := w.Mul(centre, centre)
			if w.OnVectors() {
				for j := range terms {
					terms[j] = word.SubMod(square, squares[j], m)
				}
				w.MulSlices(products[:], products[:], terms[:])
			} else {
				for j := range products {
					products[j] = odd.Mul(products[j], word.SubMod(square, squares[j], m))
				}
			}
			product = w.Mul(product, centre)
		}
		for _, p := range &products {
			product = w.Mul(product, p)
		}
	}
	for i := range count {
		product = w.Mul(product, first+i)
	}
	return product
}
