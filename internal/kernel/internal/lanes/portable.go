package lanes

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// The twins of the assembly. They give the same digits, but for the bits above them.

func mulPortable(z, x, y, consts []uint64) {
	n := len(z) / Count
	for lane := range Count {
		m, t := consts[Count:], make([]uint64, 2*n)
		addRow := func(t, a []uint64, digit uint64) {
			for j := range n {
				hi, lo := bits.Mul64(a[Count*j+lane]&digitMask, digit&digitMask)
				t[j] += lo & digitMask
				t[j+1] += hi<<(64-DigitBits) | lo>>DigitBits
			}
		}
		for i := range n {
			addRow(t[i:], x, y[Count*i+lane])
			addRow(t[i:], m, t[i]*consts[lane])
			t[i+1] += t[i] >> DigitBits
		}
		var carry uint64
		for i, column := range t[n:] {
			z[Count*i+lane], carry = (column+carry)&digitMask, (column+carry)>>DigitBits
		}
		clear(t)
	}
}

func scanPortable(z, table []uint64, offsets *[Count]uint64) {
	for at := 0; at < len(table); at += len(z) {
		for i := range z {
			nat.Assign(nat.Equal(offsets[i%Count], uint64(at)), z[i:i+1], table[at+i:])
		}
	}
}

func raise64Portable(state *[8 * Count]uint64, bits int) {
	consts := state[:3*Count]
	x, acc, product := state[3*Count:5*Count], state[5*Count:7*Count], make([]uint64, 2*Count)
	for bit := range bits {
		mulPortable(product, x, acc, consts)
		mulPortable(x, x, x, consts)
		for i := range acc {
			nat.Assign(nat.Choice(state[7*Count+i%Count]>>bit&1), acc[i:i+1], product[i:])
		}
	}
}
