package radix28

// This file is the rows in Go. They are the kernels where there is no assembly, and its twins on arm64.
//
// They are written out in tiles because WebAssembly needs that: there Go compiles each turn of a loop to a
// jump through a table, and each check of bounds to a block of its own.

import "math/bits"

// mul returns the product of two numbers below 2^32, or of any two modulo 2^32. A 32-bit CPU is told so,
// which spares it two of three multiplications. WebAssembly counts as a 64-bit one, and would only pay for that.
func mul(x, y uint64) uint64 {
	if bits.UintSize == 32 {
		return uint64(uint32(x)) * uint64(uint32(y))
	}
	return x * y
}

// addRows adds x times the four digits y0 to y3 to the columns t. x is whole chunks, or empty.
//
// The multiplier sets the pace, so this takes Karatsuba's method on the even and the odd digits, with three
// products for four. Let even, odd and both be the products of the even digits of x and y, of their odd
// digits, and of the sums of each two. Then column 2i gains even[i] + odd[i-1], and column 2i+1 gains
// both[i] - even[i] - odd[i]. That is just what it would gain from the four products.
func addRows(t, x []uint64, y0, y1, y2, y3 uint64) {
	y01, y23, i := y0+y1, y2+y3, 0
	for ; i+8 <= len(x); i += 8 {
		c, x := (*[11]uint64)(t[i:i+11]), (*[8]uint64)(x[i:i+8])
		x0, x1 := x[0], x[1]
		even, odd, x01 := mul(x0, y0), mul(x1, y1), x0+x1
		c[0] += even
		c[1] += mul(x01, y01) - even - odd

		x2, x3 := x[2], x[3]
		even, x23 := mul(x2, y0)+mul(x0, y2), x2+x3
		c[2] += even + odd
		odd = mul(x3, y1) + mul(x1, y3)
		c[3] += mul(x23, y01) + mul(x01, y23) - even - odd

		x4, x5 := x[4], x[5]
		even, x45 := mul(x4, y0)+mul(x2, y2), x4+x5
		c[4] += even + odd
		odd = mul(x5, y1) + mul(x3, y3)
		c[5] += mul(x45, y01) + mul(x23, y23) - even - odd

		x6, x7 := x[6], x[7]
		even, x67 := mul(x6, y0)+mul(x4, y2), x6+x7
		c[6] += even + odd
		odd = mul(x7, y1) + mul(x5, y3)
		c[7] += mul(x67, y01) + mul(x45, y23) - even - odd

		even = mul(x6, y2)
		c[8] += even + odd
		odd = mul(x7, y3)
		c[9] += mul(x67, y23) - even - odd
		c[10] += odd
	}
	if i < len(x) {
		c, x := (*[7]uint64)(t[i:i+7]), (*[4]uint64)(x[i:i+4])
		x0, x1 := x[0], x[1]
		even, odd, x01 := mul(x0, y0), mul(x1, y1), x0+x1
		c[0] += even
		c[1] += mul(x01, y01) - even - odd

		x2, x3 := x[2], x[3]
		even, x23 := mul(x2, y0)+mul(x0, y2), x2+x3
		c[2] += even + odd
		odd = mul(x3, y1) + mul(x1, y3)
		c[3] += mul(x23, y01) + mul(x01, y23) - even - odd

		even = mul(x2, y2)
		c[4] += even + odd
		odd = mul(x3, y3)
		c[5] += mul(x23, y23) - even - odd
		c[6] += odd
	}
}

// productRowsPortable adds x*y to the columns t.
func productRowsPortable(t, x, y []uint64) {
	for i := 0; i < len(y); i += chunk {
		y := (*[chunk]uint64)(y[i : i+chunk])
		addRows(t[i:], x, y[0], y[1], y[2], y[3])
	}
}

// squareRowsPortable adds to the columns t that many rows of x*x. Row i is x[i]², and 2*x[i]*x[j] for each j > i.
func squareRowsPortable(t, x []uint64, rows int) {
	for i := 0; i < rows; i += chunk {
		c, y := (*[7]uint64)(t[2*i:2*i+7]), (*[chunk]uint64)(x[i:i+chunk])
		y0, y1, y2, y3 := y[0], y[1], y[2], y[3]
		c[0] += mul(y0, y0)
		c[1] += mul(2*y0, y1)
		c[2] += mul(2*y0, y2) + mul(y1, y1)
		c[3] += mul(2*y0, y3) + mul(2*y1, y2)
		c[4] += mul(2*y1, y3) + mul(y2, y2)
		c[5] += mul(2*y2, y3)
		c[6] += mul(y3, y3)
		if i+chunk < len(x) {
			addRows(t[2*i+chunk:], x[i+chunk:], 2*y0, 2*y1, 2*y2, 2*y3)
		}
	}
}

// reduceRowsPortable adds to t the multiple of m that clears that many columns, and leaves the digits of
// the multiplier in their place.
func reduceRowsPortable(t, consts []uint64, n, rows int) {
	k, m := consts[0], Modulus(consts, n)
	low := (*[chunk]uint64)(m)
	for i := 0; i < rows; i += chunk {
		// Each digit of q makes the sum of its column a multiple of the radix, and the rest of it carries.
		c := (*[7]uint64)(t[i : i+7])
		sum := c[0]
		q0 := mul(sum, k) & digitMask
		sum = (sum+mul(q0, low[0]))>>DigitBits + c[1] + mul(q0, low[1])
		q1 := mul(sum, k) & digitMask
		sum = (sum+mul(q1, low[0]))>>DigitBits + c[2] + mul(q0, low[2]) + mul(q1, low[1])
		q2 := mul(sum, k) & digitMask
		sum = (sum+mul(q2, low[0]))>>DigitBits + c[3] + mul(q0, low[3]) + mul(q1, low[2]) + mul(q2, low[1])
		q3 := mul(sum, k) & digitMask
		c[0], c[1], c[2], c[3] = q0, q1, q2, q3
		c[4] += (sum+mul(q3, low[0]))>>DigitBits + mul(q1, low[3]) + mul(q2, low[2]) + mul(q3, low[1])
		c[5] += mul(q2, low[3]) + mul(q3, low[2])
		c[6] += mul(q3, low[3])
		addRows(t[i+chunk:], m[chunk:], q0, q1, q2, q3)
	}
}

// carryIntoPortable sets z to the digits of the columns t, each of which has room for a carry.
func carryIntoPortable(z, t []uint64) {
	var sum uint64
	for i := 0; i < len(z); i += chunk {
		z, c := (*[chunk]uint64)(z[i:i+chunk]), (*[chunk]uint64)(t[i:i+chunk])
		sum += c[0]
		z[0], sum = sum&digitMask, sum>>DigitBits+c[1]
		z[1], sum = sum&digitMask, sum>>DigitBits+c[2]
		z[2], sum = sum&digitMask, sum>>DigitBits+c[3]
		z[3], sum = sum&digitMask, sum>>DigitBits
	}
}
