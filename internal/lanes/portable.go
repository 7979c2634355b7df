package lanes

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// The twins of the assembly. They give the same digits, but for the bits above them.

func (g *group) mulPortable(z, x, y []uint64) {
	n := g.n
	for lane := range Count {
		m, t := g.consts[Count:], make([]uint64, 2*n)
		addRow := func(t, a []uint64, digit uint64) {
			for j := range n {
				hi, lo := bits.Mul64(a[Count*j+lane]&digitMask, digit&digitMask)
				t[j] += lo & digitMask
				t[j+1] += hi<<(64-digitBits) | lo>>digitBits
			}
		}
		for i := range n {
			addRow(t[i:], x, y[Count*i+lane])
			addRow(t[i:], m, t[i]*g.consts[lane])
			t[i+1] += t[i] >> digitBits
		}
		var carry uint64
		for i, column := range t[n:] {
			z[Count*i+lane], carry = (column+carry)&digitMask, (column+carry)>>digitBits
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
	g := group{n: 2, consts: state[:3*Count]}
	x, acc, product := state[3*Count:5*Count], state[5*Count:7*Count], make([]uint64, 2*Count)
	for bit := range bits {
		g.mulPortable(product, x, acc)
		g.mulPortable(x, x, x)
		for i := range acc {
			nat.Assign(nat.Choice(state[7*Count+i%Count]>>bit&1), acc[i:i+1], product[i:])
		}
	}
}
