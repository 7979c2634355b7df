//go:build !purego

package adx

// chunkWidth returns how many of the limbs left the next chunk takes: eight,
// until what is left must be shared so that no chunk has under four.
func chunkWidth(left int) int {
	if left > 8 && left < 12 {
		return left - 4
	}
	return min(left, 8)
}

// mulSchoolbook sets t[:2n] = x*y, for n >= 4 limbs. If lowHalf, only t[:n] is
// right, and only t[:n+8] is written.
func mulSchoolbook(t, x, y []uint64, lowHalf bool) {
	n := len(x)
	clear(t[:n])
	for i := 0; i < n; i += chunkWidth(n - i) {
		length := n
		if lowHalf {
			length -= i
		}
		switch chunkWidth(n - i) {
		case 8:
			mulChunk8(&t[i], &x[0], &y[i], length)
		case 7:
			mulChunk7(&t[i], &x[0], &y[i], length)
		case 6:
			mulChunk6(&t[i], &x[0], &y[i], length)
		case 5:
			mulChunk5(&t[i], &x[0], &y[i], length)
		default:
			mulChunk4(&t[i], &x[0], &y[i], length)
		}
	}
}

// sqrSchoolbook sets t[:2n] = x*x, for n >= 4 limbs.
func sqrSchoolbook(t, x []uint64) {
	n := len(x)
	clear(t[:n])
	for i := 0; i < n; i += chunkWidth(n - i) {
		switch chunkWidth(n - i) {
		case 8:
			crossChunk8(&t[2*i], &x[i], n-i)
		case 7:
			crossChunk7(&t[2*i], &x[i], n-i)
		case 6:
			crossChunk6(&t[2*i], &x[i], n-i)
		case 5:
			crossChunk5(&t[2*i], &x[i], n-i)
		default:
			crossChunk4(&t[2*i], &x[i], n-i)
		}
	}
	doubleAddSquares(&t[0], &x[0], n)
}

// reduceSchoolbook sets z = t/R mod m, and overwrites t.
func reduceSchoolbook(z, t, consts []uint64) {
	n := len(z)
	var carry uint64
	for i := 0; i < n; i += chunkWidth(n - i) {
		switch chunkWidth(n - i) {
		case 8:
			carry = reduceChunk8(&t[i], &consts[0], n, carry)
		case 7:
			carry = reduceChunk7(&t[i], &consts[0], n, carry)
		case 6:
			carry = reduceChunk6(&t[i], &consts[0], n, carry)
		case 5:
			carry = reduceChunk5(&t[i], &consts[0], n, carry)
		default:
			carry = reduceChunk4(&t[i], &consts[0], n, carry)
		}
	}
	subtractOnce(&z[0], &t[n], &consts[2], n, carry)
}
