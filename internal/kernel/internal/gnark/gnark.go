// Package gnark runs products and inverses on the field elements of gnark-crypto.
// None of it is constant time. It does not import gnark-crypto: package gnarklink does, and
// supplies the arithmetic, if the program has that package.
//
// An element is x*R mod m with R = 2^(64n), in the n limbs of the modulus: the
// same form as in package generic. Operands are below m.
package gnark

import (
	"slices"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/nat"
)

// A Field is one of gnark-crypto's fields.
type Field uint8

// None is the Field of any other modulus.
const None Field = 0

// The fields.
const (
	BN254Base Field = iota + 1
	BN254Scalar
	BLS381Base
	BLS381Scalar
	BLS377Base
	BLS377Scalar
	SecpBase
	SecpScalar
	Goldilocks
)

// limbs holds the moduli as static data, which costs a program's start nothing.
var limbs = [...][]uint64{
	BN254Base:    {0x3c208c16d87cfd47, 0x97816a916871ca8d, 0xb85045b68181585d, 0x30644e72e131a029},
	BN254Scalar:  {0x43e1f593f0000001, 0x2833e84879b97091, 0xb85045b68181585d, 0x30644e72e131a029},
	BLS381Base:   {0xb9feffffffffaaab, 0x1eabfffeb153ffff, 0x6730d2a0f6b0f624, 0x64774b84f38512bf, 0x4b1ba7b6434bacd7, 0x1a0111ea397fe69a},
	BLS381Scalar: {0xffffffff00000001, 0x53bda402fffe5bfe, 0x3339d80809a1d805, 0x73eda753299d7d48},
	BLS377Base:   {0x8508c00000000001, 0x170b5d4430000000, 0x1ef3622fba094800, 0x1a22d9f300f5138f, 0xc63b05c06ca1493b, 0x01ae3a4617c510ea},
	BLS377Scalar: {0x0a11800000000001, 0x59aa76fed0000001, 0x60b44d1e5c37b001, 0x12ab655e9a2ca556},
	SecpBase:     {0xfffffffefffffc2f, 0xffffffffffffffff, 0xffffffffffffffff, 0xffffffffffffffff},
	SecpScalar:   {0xbfd25e8cd0364141, 0xbaaedce6af48a03b, 0xfffffffffffffffe, 0xffffffffffffffff},
	Goldilocks:   {0xffffffff00000001},
}

// Moduli returns the modulus of each Field, from the first after None. The caller
// must not change them.
func Moduli() [][]uint64 { return limbs[1:] }

// Find returns the field whose modulus has the limbs m.
func Find(m []uint64) Field {
	return Field(1 + slices.IndexFunc(limbs[1:], func(p []uint64) bool { return nat.Cmp(p, m) == 0 }))
}

// Arithmetic is the code behind the methods of Field. Its functions keep no operand.
type Arithmetic struct {
	Mul    func(f Field, z, x, y []uint64)
	Sqr    func(f Field, z, x []uint64)
	Invert func(f Field, z []uint64)
}

// linked is written only while packages are initialised.
var linked Arithmetic

// Link supplies the arithmetic. Only an init function may call it.
func Link(a Arithmetic) { linked = a }

// Linked reports whether the methods of Field may be called.
func Linked() bool { return linked.Mul != nil }

// Mul sets z = x*y/R.
func (f Field) Mul(z, x, y []uint64) { linked.Mul(f, lend(z), lend(x), lend(y)) }

// Sqr sets z = x*x/R.
func (f Field) Sqr(z, x []uint64) { linked.Sqr(f, lend(z), lend(x)) }

// Invert sets z = R²/z, and leaves 0 as it is.
func (f Field) Invert(z []uint64) { linked.Invert(f, lend(z)) }

// lend returns x, but hides from the compiler's escape analysis that it does. The compiler
// assumes that a function value keeps its arguments, and would otherwise move the operands of
// every family to the heap. The address is an integer only between two adjacent statements, with
// no call between them at which the stack could move.
func lend(x []uint64) []uint64 {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(x)))
	first := *(**uint64)(unsafe.Pointer(&address))
	return unsafe.Slice(first, len(x))
}
