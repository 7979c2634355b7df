package mod64

import (
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/word"
)

// scalarRun is how many elements go one by one when a vector kernel stops at
// one that it cannot take, before the kernel is tried again.
const scalarRun = 64

// OnVectors reports whether MulSlices has a vector kernel for this modulus.
func (w *Modulus) OnVectors() bool { return w.vector.Serves() }

// MulSlices sets z[i] = a[i]*b[i] mod M.
func (w *Modulus) MulSlices(z, a, b []uint64) {
	for len(z) > 0 {
		n := w.vector.Mul(z, a, b)
		if n == 0 {
			n = w.run(len(z))
			w.mulEach(z[:n], a, b)
		}
		z, a, b = z[n:], a[n:], b[n:]
	}
}

func (w *Modulus) run(left int) int {
	if w.vector.Serves() {
		return min(left, scalarRun)
	}
	return left
}

func (w *Modulus) mulEach(z, a, b []uint64) {
	if w.general == nil {
		w.MulEach(z, a, b)
		return
	}
	for i := range z {
		z[i] = w.Mul(a[i], b[i])
	}
}

// ScaleSlice sets z[i] = a[i]*s mod M.
func (w *Modulus) ScaleSlice(z, a []uint64, s uint64) {
	s = w.Reduce(s)
	residue := w.Enter(s)
	for len(z) > 0 {
		n := w.vector.Scale(z, a, s)
		if n == 0 {
			n = w.run(len(z))
			w.scaleEach(z[:n], a[:n], residue)
		}
		z, a = z[n:], a[n:]
	}
}

func (w *Modulus) scaleEach(z, a []uint64, residue uint64) {
	if !w.Montgomery {
		for i, x := range a {
			z[i] = w.Mul(x, residue)
		}
		return
	}
	m, scaled := w.M, residue*w.odd.Inv
	for i, x := range a {
		qm, _ := bits.Mul64(x*scaled, m)
		hi, _ := bits.Mul64(x, residue)
		d, borrow := bits.Sub64(hi, qm, 0)
		z[i] = d + m&-borrow
	}
}

// Dot returns the sum of a[i]*b[i] mod M, which it reduces only once.
func (w *Modulus) Dot(a, b []uint64) uint64 {
	var sum word.Sum
	for len(a) > 0 {
		n := w.vector.Dot(&sum, a, b)
		if n == 0 {
			n = min(len(a), 16*scalarRun)
			w.dotEach(&sum, a[:n], b[:n])
		}
		a, b = a[n:], b[n:]
	}
	if sum[2] == 0 && sum[1] < w.M {
		return w.Rem(sum[1], sum[0])
	}
	return w.Rem(w.Rem(w.Reduce(sum[2]), sum[1]), sum[0])
}

func (w *Modulus) dotEach(sum *word.Sum, a, b []uint64) {
	b = b[:len(a)]
	if w.general != nil {
		for i, x := range a {
			sum.Add(0, w.Mul(x, b[i]))
		}
		return
	}
	s0, s1, s2 := sum[0], sum[1], sum[2]
	for i, x := range a {
		hi, lo := bits.Mul64(x, b[i])
		var c uint64
		s0, c = bits.Add64(s0, lo, 0)
		s1, c = bits.Add64(s1, hi, c)
		s2, _ = bits.Add64(s2, 0, c)
	}
	*sum = word.Sum{s0, s1, s2}
}
