// Package long multiplies and divides big.Int values in pieces, and looks at a stop
// signal between them. One call into math/big cannot be interrupted, and on numbers of
// millions of bits it takes seconds.
//
// The functions have the meaning of math/big's methods, with the receiver first. One that gives
// up because it was stopped returns 1, so that a caller who divides by a result before it looks
// at its context does not divide by zero.
package long

import (
	"math/big"
	"math/bits"

	"github.com/modarith/modarith/internal/plumbing/cancel"
)

// pieceWords is the length of the longest factors that math/big is given at once. Their
// product takes about a millisecond, and a division by such a number twice that.
const pieceWords = 2048

// isPiece reports whether a product of numbers of a and b words is quick enough for one call
// into math/big. A short factor allows the other to be longer than pieceWords, as the work is at
// most the schoolbook's a*b products of words.
func isPiece(a, b int) bool { return max(a, b) <= pieceWords || int64(a)*int64(b) <= 1<<20 }

// cut splits |x| into its low n words and the rest. Both share the memory of x.
func cut(x *big.Int, n int) (low, high *big.Int) {
	words := x.Bits()
	n = min(n, len(words))
	return new(big.Int).SetBits(words[:n:n]), new(big.Int).SetBits(words[n:len(words):len(words)])
}

// raise sets x to x shifted left by n words, plus low, and returns x.
func raise(x *big.Int, n int, low *big.Int) *big.Int {
	return x.Add(x.Lsh(x, uint(n)*bits.UintSize), low)
}

// deliver sets z to the magnitude x with that sign, or to 1 if stopped.
func deliver(z, x *big.Int, sign int, stop cancel.Signal) *big.Int {
	switch {
	case stop.Stopped():
		return z.SetInt64(1)
	case sign < 0:
		return z.Neg(x)
	}
	return z.Set(x)
}

func abs(x *big.Int) *big.Int { return new(big.Int).SetBits(x.Bits()) }

// Mul sets z = x*y, and returns z.
func Mul(z, x, y *big.Int, stop cancel.Signal) *big.Int {
	if stop == nil || isPiece(len(x.Bits()), len(y.Bits())) {
		return z.Mul(x, y)
	}
	a, b := abs(x), abs(y)
	if x == y {
		b = a
	}
	return deliver(z, karatsuba(a, b, stop), x.Sign()*y.Sign(), stop)
}

// karatsuba returns x*y, for x, y >= 0. If x and y are one pointer, so are the factors
// of each piece, which math/big then squares.
func karatsuba(x, y *big.Int, stop cancel.Signal) *big.Int {
	if len(x.Bits()) < len(y.Bits()) {
		x, y = y, x
	}
	switch {
	case stop.Stopped():
		return new(big.Int)
	case isPiece(len(x.Bits()), len(y.Bits())):
		return new(big.Int).Mul(x, y)
	}
	half := len(x.Bits()) / 2
	x0, x1 := cut(x, half)
	if len(y.Bits()) <= half {
		return raise(karatsuba(x1, y, stop), half, karatsuba(x0, y, stop))
	}
	xSum := new(big.Int).Add(x0, x1)
	y0, y1, ySum := x0, x1, xSum
	if x != y {
		y0, y1 = cut(y, half)
		ySum = new(big.Int).Add(y0, y1)
	}
	low, high, middle := karatsuba(x0, y0, stop), karatsuba(x1, y1, stop), karatsuba(xSum, ySum, stop)
	middle.Sub(middle.Sub(middle, low), high)
	return raise(raise(high, half, middle), half, low)
}

// QuoRem sets q and r to the quotient and the remainder of x/y, rounded towards 0.
func QuoRem(q, r, x, y *big.Int, stop cancel.Signal) {
	if stop == nil || isPiece(len(x.Bits())-len(y.Bits()), len(y.Bits())) {
		q.QuoRem(x, y, r)
		return
	}
	quo, rem := divide(abs(x), abs(y), stop)
	xSign, ySign := x.Sign(), y.Sign()
	deliver(q, quo, xSign*ySign, stop)
	deliver(r, rem, xSign, stop)
}

// divide returns x/y and x mod y, for x >= 0 and y > 0. It finds the high and the low half of
// the quotient in turn, until each division is short enough for math/big.
func divide(x, y *big.Int, stop cancel.Signal) (q, r *big.Int) {
	quoWords := len(x.Bits()) - len(y.Bits()) + 1
	switch excess := len(y.Bits()) - quoWords - 1; {
	case stop.Stopped():
		return new(big.Int), new(big.Int)
	case isPiece(quoWords, len(y.Bits())):
		return new(big.Int).QuoRem(x, y, new(big.Int))
	case excess > 0:
		// The quotient hardly depends on the low words. What is left of y is at least as
		// large as the quotient, so without them the quotient is at most 1 too large.
		x0, x1 := cut(x, excess)
		y0, y1 := cut(y, excess)
		q, r = divide(x1, y1, stop)
		raise(r, excess, x0)
		r.Sub(r, karatsuba(q, y0, stop))
		if r.Sign() < 0 {
			q.Sub(q, big.NewInt(1))
			r.Add(r, y)
		}
		return abs(q), abs(r) // only a stopped division has a sign to drop
	}
	half := quoWords / 2
	x0, x1 := cut(x, half)
	high, r := divide(x1, y, stop)
	low, r := divide(raise(r, half, x0), y, stop)
	return raise(high, half, low), r
}

// Quo sets z = x/y, rounded towards 0, and returns z.
func Quo(z, x, y *big.Int, stop cancel.Signal) *big.Int {
	QuoRem(z, new(big.Int), x, y, stop)
	return z
}

// Mod sets z = x mod m, from 0 to m-1, for m > 0, and returns z. z and m must be different
// variables.
func Mod(z, x, m *big.Int, stop cancel.Signal) *big.Int {
	QuoRem(new(big.Int), z, x, m, stop)
	if z.Sign() < 0 {
		z.Add(z, m)
	}
	return z
}

// Pow returns x^k.
func Pow(x *big.Int, k uint64, stop cancel.Signal) *big.Int {
	z := big.NewInt(1)
	for i := bits.Len64(k) - 1; i >= 0; i-- {
		Mul(z, z, z, stop)
		if k>>i&1 == 1 {
			Mul(z, z, x, stop)
		}
	}
	return z
}

// Product returns the product of xs, as a balanced tree so that it is not quadratic.
func Product(xs []*big.Int, stop cancel.Signal) *big.Int {
	switch {
	case len(xs) == 0 || len(xs) > 64 && stop.Stopped():
		return big.NewInt(1)
	case len(xs) == 1:
		return new(big.Int).Set(xs[0])
	}
	z := Product(xs[:len(xs)/2], stop)
	return Mul(z, z, Product(xs[len(xs)/2:], stop), stop)
}
