package nat

import "github.com/modarith/modarith/internal/plumbing/arena"

// SquareRoot returns whether the odd m is a square, and if so its root, in half the limbs of m,
// rounded up. It is constant time.
//
// It works from the low end, with no division. If the root has k bits or fewer, the numbers whose
// square is m modulo 2^(k+1) are just the root and its negative, modulo 2^k.
func SquareRoot(m []uint64, a *arena.Arena) (root []uint64, is Choice) {
	n := (len(m) + 1) >> 1
	root = a.TakeDirty(n)
	mark := a.Mark()

	// Newton's step y += y*(1 - m*y²)/2 takes m*y² = 1 from j bits to 2j-2. An odd square is 1 mod 8,
	// so y = 1 starts with three. The halving loses the top bit of y, on which y² does not depend.
	y, t, u := a.Take(n+1), a.TakeDirty(n+1), a.TakeDirty(n+1)
	y[0] = 1
	for right := 3; right <= 64*n; right = 2*right - 2 {
		w := min(Limbs(2*right-2), n+1)
		Mul(t[:w], y[:w], y[:w])
		Mul(u[:w], t[:w], m)
		Neg(u[:w], u[:w])
		AddWord(u[:w], 1)
		ShiftRight(u[:w], u[:w], 1)
		Mul(t[:w], u[:w], y[:w])
		Add(y[:w], y[:w], t[:w])
	}

	square, negative := a.TakeDirty(2*n), t[:n]
	Mul(root, y[:n], m)
	Neg(negative, root)
	Product(square, root, root)
	is = Same(square, m)
	Assign(1^is, root, negative)
	Product(square, negative, negative)
	is |= Same(square, m)
	a.Release(mark)
	return root, is
}
