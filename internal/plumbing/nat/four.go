package nat

import "math/bits"

// The functions of this file work on four limbs, in registers and in constant time.

// ReduceOnce4 sets z = t mod m, for t < 2m, where t0 to t4 are the limbs of t, lowest first.
func ReduceOnce4(z *[4]uint64, t0, t1, t2, t3, t4 uint64, m *[4]uint64) {
	d0, b := bits.Sub64(t0, m[0], 0)
	d1, b := bits.Sub64(t1, m[1], b)
	d2, b := bits.Sub64(t2, m[2], b)
	d3, b := bits.Sub64(t3, m[3], b)
	keep, _ := bits.Sub64(t4, 0, b) // all ones if t < m, and else 0
	z[0], z[1], z[2], z[3] = d0^(d0^t0)&keep, d1^(d1^t1)&keep, d2^(d2^t2)&keep, d3^(d3^t3)&keep
}

// AddMod4 sets z = x + y mod m, for x, y < m. m need not be odd.
func AddMod4(z, x, y, m *[4]uint64) {
	t0, c := bits.Add64(x[0], y[0], 0)
	t1, c := bits.Add64(x[1], y[1], c)
	t2, c := bits.Add64(x[2], y[2], c)
	t3, c := bits.Add64(x[3], y[3], c)
	ReduceOnce4(z, t0, t1, t2, t3, c, m)
}

// SubMod4 sets z = x - y mod m, for x, y < m. m need not be odd.
func SubMod4(z, x, y, m *[4]uint64) {
	t0, b := bits.Sub64(x[0], y[0], 0)
	t1, b := bits.Sub64(x[1], y[1], b)
	t2, b := bits.Sub64(x[2], y[2], b)
	t3, b := bits.Sub64(x[3], y[3], b)
	m0, m1, m2, m3 := m[0]&-b, m[1]&-b, m[2]&-b, m[3]&-b
	var c uint64
	z[0], c = bits.Add64(t0, m0, 0)
	z[1], c = bits.Add64(t1, m1, c)
	z[2], c = bits.Add64(t2, m2, c)
	z[3], _ = bits.Add64(t3, m3, c)
}
