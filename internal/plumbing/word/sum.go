package word

import "math/bits"

// A Sum is a number of three words, least significant first.
type Sum [3]uint64

// Add adds hi*2^64 + lo to s.
func (s *Sum) Add(hi, lo uint64) {
	var c uint64
	s[0], c = bits.Add64(s[0], lo, 0)
	s[1], c = bits.Add64(s[1], hi, c)
	s[2] += c
}
