//go:build !purego

package lanes

// Mul sets z = x*y/R, and squares if x and y are the same slice.
func Mul(z, x, y, consts, work []uint64) {
	last := len(z) - 1
	_, _, _ = x[last], y[last], consts[Count+last]
	switch len(z) / Count {
	case 3:
		product3(&z[0], &x[0], &y[0], &consts[0])
	case 4:
		product4(&z[0], &x[0], &y[0], &consts[0])
	case 5:
		product5(&z[0], &x[0], &y[0], &consts[0])
	case 6:
		product6(&z[0], &x[0], &y[0], &consts[0])
	case 8:
		product8(&z[0], &x[0], &y[0], &consts[0])
	case 10:
		product10(&z[0], &x[0], &y[0], &consts[0])
	case 12:
		product12(&z[0], &x[0], &y[0], &consts[0])
	default:
		mulChunks(z, x, y, consts, work)
	}
}

// chunkWidth returns how many of the digits left, an even number that is 10 or at
// least 16, the next chunk takes. The last takes 10.
func chunkWidth(left int) int {
	switch left {
	case 16, 22:
		return 6
	case 18, 24:
		return 8
	}
	return 10
}

func mulChunks(z, x, y, consts, t []uint64) {
	n, square := len(z)/Count, &x[0] == &y[0]
	in := &t[2*Count*n] // the first chunk adds to zeros
	for i := 0; i < n; i += chunkWidth(n - i) {
		width := chunkWidth(n - i)
		out := &t[Count*i]
		if square {
			out = &t[2*Count*i]
		}
		if i > 0 {
			in = out
		}
		switch chunk := &y[Count*i]; {
		case square && i == n-10:
			squareLast10(out, in, chunk, 10)
		case square && width == 10:
			squareChunk10(out, in, chunk, n-i)
		case square && width == 8:
			squareChunk8(out, in, chunk, n-i)
		case square:
			squareChunk6(out, in, chunk, n-i)
		case width == 10:
			mulChunk10(out, in, &x[0], chunk, n)
		case width == 8:
			mulChunk8(out, in, &x[0], chunk, n)
		default:
			mulChunk6(out, in, &x[0], chunk, n)
		}
	}
	for i := 0; i < n-10; i += chunkWidth(n - i) {
		switch width := chunkWidth(n - i); width {
		case 10:
			reduceChunk10(&t[Count*(i+width)], &t[Count*i], &consts[0], n)
		case 8:
			reduceChunk8(&t[Count*(i+width)], &t[Count*i], &consts[0], n)
		default:
			reduceChunk6(&t[Count*(i+width)], &t[Count*i], &consts[0], n)
		}
	}
	reduceLast10(&z[0], &t[Count*(n-10)], &consts[0], n)
}

// Gather sets each lane of z to that of the entry at the lane's offset in table.
func Gather(z, table []uint64, offsets *[Count]uint64) {
	gather(&z[0], &table[0], offsets, len(z)/Count)
}

// Scan is Gather in constant time.
func Scan(z, table []uint64, offsets *[Count]uint64, entries int) {
	const step = 3 * Count
	for i := 0; i < len(z); i += step {
		at := min(i, len(z)-step) // the last digits may overlap those before
		scan3(&z[at], &table[at], offsets, len(z), entries)
	}
}

func raise64(state *[8 * Count]uint64, bits int) { power64(state, bits) }
