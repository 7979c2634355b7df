package nat

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
)

// A Barrett finds remainders in constant time, by Barrett's method. Its divisor d, of n limbs,
// may be secret, and may be even.
type Barrett struct {
	d          []uint64 // n+1 limbs, the top one 0
	reciprocal []uint64 // (B^2n - 1)/d, where B = 2^64
}

// NewBarrett prepares d, whose top limb is not 0, in constant time.
func NewBarrett(d []uint64, a *arena.Arena) Barrett {
	n := len(d)
	b := Barrett{d: make([]uint64, n+1), reciprocal: make([]uint64, n+1)}
	copy(b.d, d)
	// Long division, a bit at a time. The top n-1 limbs of ones are below d.
	r := a.Take(n + 1)
	for i := range n - 1 {
		r[i] = ^uint64(0)
	}
	for i := 64*(n+1) - 1; i >= 0; i-- {
		ShiftLeft(r, r, 1)
		r[0] |= 1
		borrow := Sub(r, r, b.d)
		AddIf(Choice(borrow), r, b.d)
		b.reciprocal[i/64] |= (borrow ^ 1) << (i % 64)
	}
	return b
}

// Divisor returns d.
func (b *Barrett) Divisor() []uint64 { return b.d[:len(b.d)-1] }

// Rem returns x mod d, for x of any length.
func (b *Barrett) Rem(x []uint64, a *arena.Arena) []uint64 {
	n := len(b.d) - 1
	u, estimate, multiple := a.Take(2*n), a.TakeDirty(3*n+1), a.TakeDirty(n+1)
	at := 0
	for at+2*n < len(x) {
		at += n
	}
	ShiftRight(u[:n], x, 64*(at+n)) // the first round takes two blocks, and needs neither reduced
	for ; at >= 0; at -= n {
		copy(u[n:], u[:n])
		ShiftRight(u[:n], x, 64*at)
		// The reciprocal is short by at most 1 and u < B^2n, so the quotient is
		// short by at most 1 too.
		Product(estimate, u, b.reciprocal)
		Mul(multiple, b.d, estimate[2*n:])
		Sub(u[:n+1], u, multiple)
		ReduceOnce(u[:n+1], u, 0, b.d)
	}
	return u[:n]
}
