package gcd

import (
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// JacobiOfSecrets returns the Jacobi symbol (x/m) in constant time. m is odd, and both are below 2^bits.
//
// It is the binary algorithm. Each step halves x, after taking m off if x is odd, and before that
// swaps the two if x is the smaller. So until x is 0, the two lose a bit between them at each step.
// m never gets below one bit, so 2*bits steps are enough, and they leave the gcd in m. Later steps
// change no sign if that is 1.
func JacobiOfSecrets(x, m []uint64, bits int, a *arena.Arena) int64 {
	mark, n := a.Mark(), nat.Limbs(bits)
	x, m, difference := a.Copy(x, n), a.Copy(m, n), a.TakeDirty(n)
	var flips uint64 // bit 1 counts the changes of sign
	for range 2 * bits {
		odd := nat.Choice(x[0] & 1)
		swap := odd & nat.Choice(nat.SubRow(difference, x, m))
		flips ^= x[0] & m[0] & swap.Mask() // by reciprocity, if both are 3 mod 4
		nat.Swap(swap, x, m)
		nat.SubRow(difference, x, m)
		nat.Assign(odd, x, difference)
		nat.ShiftRight(x, x, 1)
		flips ^= m[0] ^ m[0]>>1 // (2/m) is -1 if m is 3 or 5 mod 8
	}
	symbol := (1 - flips&2) & nat.IsWord(m, 1).Mask()
	a.Release(mark)
	return int64(symbol)
}
