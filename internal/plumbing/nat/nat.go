// Package nat is arithmetic on natural numbers held as 64-bit limbs, least
// significant first, on every GOARCH.
//
// The functions of this file take time that depends on lengths alone. Unless stated, z may be
// the same slice as an input, and len(z) is how many limbs are worked on. In comments, hi:lo is
// the number whose top word is hi, and whose lower words are lo.
package nat

import "math/bits"

// A Choice is a secret boolean, 0 or 1. It is never branched on.
type Choice uint64

// Mask returns a word of all ones if c is 1, and 0 if c is 0.
func (c Choice) Mask() uint64 { return -uint64(c) }

// Equal reports whether x == y.
func Equal(x, y uint64) Choice {
	_, borrow := bits.Sub64(x^y, 1, 0)
	return Choice(borrow)
}

// IsWord reports whether x == w. x is not empty.
func IsWord(x []uint64, w uint64) Choice {
	diff := x[0] ^ w
	for _, limb := range x[1:] {
		diff |= limb
	}
	return Equal(diff, 0)
}

// Assign sets z = x if on is 1.
func Assign(on Choice, z, x []uint64) {
	mask := on.Mask()
	x = x[:len(z)]
	for i := range z {
		z[i] ^= (z[i] ^ x[i]) & mask
	}
}

// Lookup sets z to entry number index of table, and reads every entry so as to hide which.
// Entries have the length of z.
func Lookup(z, table []uint64, index uint64) {
	n := len(z)
	at := 0
	for ; at+4 <= n; at += 4 {
		var z0, z1, z2, z3 uint64
		for i, rest := at, index; i+4 <= len(table); i, rest = i+n, rest-1 {
			entry, mask := table[i:i+4:i+4], Equal(rest, 0).Mask()
			z0 |= entry[0] & mask
			z1 |= entry[1] & mask
			z2 |= entry[2] & mask
			z3 |= entry[3] & mask
		}
		z[at], z[at+1], z[at+2], z[at+3] = z0, z1, z2, z3
	}
	for ; at < n; at++ {
		var limb uint64
		for i, rest := at, index; i < len(table); i, rest = i+n, rest-1 {
			limb |= table[i] & Equal(rest, 0).Mask()
		}
		z[at] = limb
	}
}

// Add sets z = x + y and returns the carry.
func Add(z, x, y []uint64) (carry uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i], carry)
	}
	return carry
}

// Sub sets z = x - y and returns the borrow.
func Sub(z, x, y []uint64) (borrow uint64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	return borrow
}

// AddOrSub sets z = x + y, or x - y if minus is 1, and returns the word above z:
// the carry, or the borrow as -1.
func AddOrSub(minus Choice, z, x, y []uint64) uint64 {
	mask, carry := minus.Mask(), uint64(minus)
	for i := range z {
		z[i], carry = bits.Add64(x[i], y[i]^mask, carry)
	}
	return carry + mask
}

// AddWord adds w to z and returns the carry.
func AddWord(z []uint64, w uint64) (carry uint64) {
	for i := range z {
		z[i], w = bits.Add64(z[i], w, 0)
	}
	return w
}

// AddIf adds x to z if on is 1, and returns the carry.
func AddIf(on Choice, z, x []uint64) (carry uint64) {
	mask := on.Mask()
	x = x[:len(z)]
	for i := range z {
		z[i], carry = bits.Add64(z[i], x[i]&mask, carry)
	}
	return carry
}

// Neg sets z = -x modulo 2^(64*len(z)).
func Neg(z, x []uint64) {
	var borrow uint64
	x = x[:len(z)]
	for i := range z {
		z[i], borrow = bits.Sub64(0, x[i], borrow)
	}
}

// ReduceOnce sets z = t mod m, for t < 2m, where t is x with the bit carry above its top limb.
func ReduceOnce(z, x []uint64, carry uint64, m []uint64) {
	AddIf(Choice(Sub(z, x, m)&^carry), z, m)
}

// AddMod sets z = x + y mod m, for x, y < m.
func AddMod(z, x, y, m []uint64) { ReduceOnce(z, z, Add(z, x, y), m) }

// SubMod sets z = x - y mod m, for x, y < m.
func SubMod(z, x, y, m []uint64) { AddIf(Choice(Sub(z, x, y)), z, m) }

// ShiftLeft sets z = x << s, for s < 64, and returns the bits shifted out.
func ShiftLeft(z, x []uint64, s uint) (out uint64) {
	for i, limb := range x[:len(z)] {
		z[i], out = limb<<(s&63)|out, limb>>1>>(^s&63)
	}
	return out
}

// ShiftRight sets z to the low limbs of x >> s. x may have any length.
func ShiftRight(z, x []uint64, s int) {
	x, part := x[min(s>>6, len(x)):], uint(s)&63
	i := 0
	for ; i+1 < len(x) && i < len(z); i++ {
		z[i] = x[i]>>part | x[i+1]<<1<<(63-part)
	}
	for ; i < len(z); i++ {
		z[i] = At(x, i) >> part
	}
}

// Window returns the low 64 bits of x >> at, for at >= 0.
func Window(x []uint64, at int) (w uint64) {
	i, s := uint(at)/64, uint(at)%64
	if i < uint(len(x)) {
		w = x[i] >> s
	}
	if i+1 < uint(len(x)) {
		w |= x[i+1] << 1 << (63 - s)
	}
	return w
}

// Truncate clears the bits of z from k up, where len(z) is Limbs(k).
func Truncate(z []uint64, k int) { z[len(z)-1] &= ^uint64(0) >> (-k & 63) }

// Limbs returns how many limbs hold that many bits.
func Limbs(bits int) int { return (bits + 63) / 64 }

// Pack fills z with the low limbs of a number given as digits of width < 64 bits, lowest first.
// z does not overlap digits.
func Pack(z, digits []uint64, width uint) {
	var limb uint64
	filled, at := uint(0), 0 // bits of limb, and limbs of z
	for _, digit := range digits {
		limb |= digit << (filled & 63)
		if filled += width; filled >= 64 {
			if at >= len(z) {
				return
			}
			filled -= 64
			z[at], limb, at = limb, digit>>((width-filled)&63), at+1
		}
	}
	for ; at < len(z); at++ {
		z[at], limb = limb, 0
	}
}

// Unpack undoes Pack: it fills digits with the low digits of x, of width bits each.
func Unpack(digits, x []uint64, width int) {
	var rest uint64 // the bits of x that are read and not yet written
	mask, left, at := uint64(1)<<(width&63)-1, 0, 0
	for i := range digits {
		if left >= width {
			digits[i], rest, left = rest&mask, rest>>(width&63), left-width
			continue
		}
		limb := At(x, at)
		digits[i], rest = (rest|limb<<(left&63))&mask, limb>>((width-left)&63)
		left, at = left+64-width, at+1
	}
}

// At returns limb i >= 0 of x, or 0 past its end.
func At(x []uint64, i int) uint64 {
	if uint(i) < uint(len(x)) {
		return x[i]
	}
	return 0
}
