package lanes

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// The twins of the assembly. They give the same digits, but for the bits above them.

func mulPortable(z, x, y, consts []uint64, width int) {
	quotient := make([]uint64, len(z))
	sumOfProductsPortable(z, quotient, quotient, consts, width, x, y)
	clear(quotient)
}

func mulSquaredPortable(z, x, y, consts []uint64, width int) {
	half := len(z) / 2
	first, quotient := make([]uint64, half), make([]uint64, half)
	sumOfProductsPortable(first, quotient, quotient, consts, width, x, y)
	sumOfProductsPortable(z[half:], quotient, quotient, consts, width, x, y[half:], x[half:], y)
	copy(z, first)
}

// sumOfProductsPortable sets z = (addend + the products + q*m)/R, and quotient = q. The factors
// come in pairs.
func sumOfProductsPortable(z, quotient, addend, consts []uint64, width int, factors ...[]uint64) {
	n, mask := len(z)/Count, uint64(1)<<width-1
	for lane := range Count {
		m, t := consts[Count:], make([]uint64, 2*n)
		addRow := func(t, a []uint64, digit uint64) {
			for j := range n {
				hi, lo := bits.Mul64(a[Count*j+lane]&mask, digit&mask)
				t[j] += lo & mask
				t[j+1] += hi<<(64-width) | lo>>width
			}
		}
		for i := range n {
			t[i] += addend[Count*i+lane]
			for pair := 0; pair < len(factors); pair += 2 {
				addRow(t[i:], factors[pair], factors[pair+1][Count*i+lane])
			}
			quotient[Count*i+lane] = t[i] * consts[lane] & mask
			addRow(t[i:], m, quotient[Count*i+lane])
			t[i+1] += t[i] >> width
		}
		var carry uint64
		for i, column := range t[n:] {
			z[Count*i+lane], carry = (column+carry)&mask, (column+carry)>>width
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

func narrowScanPortable(z, table []uint64, offsets *[Count]uint64) {
	scanPortable(z, table, offsets)
	words, apart := packing(len(z))
	for i := words - 1; i >= 0; i-- {
		z[apart+i], z[i] = z[i]>>32, uint64(uint32(z[i]))
	}
}

func sumsPortable(sum, difference, x, y, m []uint64, width int) {
	mask := uint64(1)<<width - 1
	for lane := range Count {
		for i, up, down := lane, uint64(0), uint64(1); i < len(sum); i += Count {
			up, down = up+x[i]&mask+y[i]&mask, down+x[i]&mask+mask&^y[i]+2*m[i]
			sum[i], difference[i] = up&mask, down&mask
			up, down = up>>width, down>>width
		}
	}
}

func raise64Portable(state *[8 * Count]uint64, bits int) {
	consts := state[:3*Count]
	x, acc, product := state[3*Count:5*Count], state[5*Count:7*Count], make([]uint64, 2*Count)
	for bit := range bits {
		mulPortable(product, x, acc, consts, DigitBits)
		mulPortable(x, x, x, consts, DigitBits)
		for i := range acc {
			nat.Assign(nat.Choice(state[7*Count+i%Count]>>bit&1), acc[i:i+1], product[i:])
		}
	}
}
