package factoring

import (
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
)

// maxCloseBits is the longest number for splitClose. It keeps each square root, which cannot be
// stopped, to a few milliseconds.
const maxCloseBits = 1 << 16

// splitClose is Fermat's method. It tries that many values of a, from the square root of n up,
// and returns the factor a - b if n = a² - b² for one of them, and otherwise nil. That finds two
// primes whose difference is below n^(1/4) * sqrt(8*steps). n is no square.
func splitClose(n *big.Int, steps int) *big.Int {
	if n.BitLen() > maxCloseBits {
		return nil
	}
	first := new(big.Int).Sqrt(n)
	first.Add(first, big.NewInt(1))

	// Bit i of possible[k] tells whether a² - n is a square modulo moduli[k], for a = first + i,
	// and so for every a that is the same modulo that. About one a in 10^5 passes them all.
	moduli := [...]uint64{64, 63, 55, 13, 17, 19, 23, 29, 31, 37, 41, 43}
	var possible [len(moduli)]uint64
	var heap arena.Arena
	for k, m := range moduli {
		var squares uint64
		for x := range m {
			squares |= 1 << (x * x % m)
		}
		a, rest := nat.RemWord(nat.View(first, &heap), m), nat.RemWord(nat.View(n, &heap), m)
		for i := range m {
			possible[k] |= squares >> (((a+i)*(a+i) + m - rest) % m) & 1 << i
		}
	}
	a, square, b := new(big.Int), new(big.Int), new(big.Int)
	for i := range uint64(steps) {
		k := 0
		for k < len(moduli) && possible[k]>>(uint32(i)%uint32(moduli[k]))&1 == 1 {
			k++
		}
		if k < len(moduli) {
			continue
		}
		a.Add(first, b.SetUint64(i))
		square.Sub(square.Mul(a, a), n)
		b.Sqrt(square)
		if new(big.Int).Mul(b, b).Cmp(square) == 0 {
			return a.Sub(a, b)
		}
	}
	return nil
}
