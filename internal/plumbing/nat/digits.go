package nat

// This file is sums for the families that keep numbers in digits of under 62 bits, one to a word, and only
// below 2m. R is the radix to the power len(m), and exceeds 4m. All of it is constant time.

// AddDigits sets z = x + y modulo 2m, for x, y < 2m. It finds x + y - 2m, which is from
// -2m to below 2m, and adds 2m back if that is negative.
func AddDigits(z, x, y, m []uint64, width uint) {
	var carry int64
	for i := range m {
		carry += int64(x[i] + y[i] - 2*m[i])
		z[i], carry = uint64(carry)&digitMask(width), carry>>(width&63)
	}
	addMaskedDigits(z, m, 1, uint64(carry), width)
}

// SubDigits sets z = x - y modulo 2m, for x, y < 2m.
func SubDigits(z, x, y, m []uint64, width uint) {
	addMaskedDigits(z, m, 1, subtractDigits(z[:len(m)], x, y, width), width)
}

// ReduceDigits reduces z from below 2m to below m.
func ReduceDigits(z, m []uint64, width uint) {
	addMaskedDigits(z, m, 0, subtractDigits(z[:len(m)], z, m, width), width)
}

func digitMask(width uint) uint64 { return 1<<(width&63) - 1 }

// subtractDigits sets z = x - y modulo R, and returns all ones if x < y.
func subtractDigits(z, x, y []uint64, width uint) (mask uint64) {
	var carry int64
	for i := range z {
		carry += int64(x[i] - y[i])
		z[i], carry = uint64(carry)&digitMask(width), carry>>(width&63)
	}
	return uint64(carry)
}

// addMaskedDigits adds m << shift to z, modulo R, if mask is all ones.
func addMaskedDigits(z, m []uint64, shift uint, mask uint64, width uint) {
	var carry uint64
	for i := range m {
		carry += z[i] + m[i]&mask<<shift
		z[i], carry = carry&digitMask(width), carry>>(width&63)
	}
}
