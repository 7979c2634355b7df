package consttime

import (
	"fmt"
	"math/big"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// A Nat is a natural number with a public length. The zero value is 0, of length 0.
//
// As with a big.Int, a copy of the struct shares storage with the original: use [Nat.Set].
// Several goroutines may read one Nat at once.
type Nat struct {
	// The limbs are behind a pointer to the first, as package fmt prints a slice even if it
	// is deep inside another struct. Every bit of them from length up is 0, to capacity.
	first    *uint64
	capacity int
	length   int    // in bits
	reduced  uint64 // the id of a Modulus that the value is below, or 0
}

// maxLength keeps sums of lengths from overflowing an int of 32 bits.
const maxLength = 1 << 29

// Len returns the public length of x in bits.
func (x *Nat) Len() int {
	if x == nil {
		return 0
	}
	return x.length
}

func limbsFor(length int) int { return (length + 63) >> 6 }

func (x *Nat) limbs() []uint64 {
	if x == nil {
		return nil
	}
	return unsafe.Slice(x.first, limbsFor(x.length))
}

// reserve gives z room for that many bits, and keeps its value. An operation calls it before
// it takes the limbs of its operands, as z may be one of them. It returns z, or for nil a
// Nat to throw away.
func (z *Nat) reserve(length int) *Nat {
	if z != nil && limbsFor(length) <= z.capacity {
		return z
	}
	return z.grow(length)
}

func (z *Nat) grow(length int) *Nat {
	if z == nil {
		z = new(Nat)
	}
	if n := limbsFor(length); n > 0 {
		room := make([]uint64, n)
		nat.Set(room, z.limbs())
		clear(z.limbs())
		z.first, z.capacity = &room[0], n
	}
	return z
}

// room returns the limbs that a result of that length goes to. z has reserved them.
func (z *Nat) room(length int) []uint64 { return unsafe.Slice(z.first, limbsFor(length)) }

// settle gives z its new length once the result is written, and wipes the limbs above it.
// The result must have no bit set above that length.
func (z *Nat) settle(length int, reduced uint64) *Nat {
	if length < z.length {
		clear(z.limbs()[limbsFor(length):])
	}
	z.length, z.reduced = length, reduced
	return z
}

// cut is settle for a result whose top limb may have bits to drop.
func (z *Nat) cut(length int, reduced uint64) *Nat {
	if length&63 != 0 {
		nat.Truncate(z.room(length), length)
	}
	return z.settle(length, reduced)
}

// assign sets z to the low bits of x.
func (z *Nat) assign(x []uint64, length int, reduced uint64) *Nat {
	z = z.reserve(length)
	nat.Set(z.room(length), x)
	return z.cut(length, reduced)
}

func (x *Nat) reducedBy() uint64 {
	if x == nil {
		return 0
	}
	return x.reduced
}

// Set sets z = x, with its length, and returns z.
func (z *Nat) Set(x *Nat) *Nat {
	secret.RunWord(func() { z = z.assign(x.limbs(), x.Len(), x.reducedBy()) })
	return z
}

// Resize sets z to the low bits of x, with that length, and returns z. A length below 0 counts
// as 0, and one above 2^29 as that.
func (z *Nat) Resize(x *Nat, length int) *Nat {
	length = min(max(length, 0), maxLength)
	z = z.reserve(length)
	secret.RunWord(func() { z.assign(x.limbs(), length, 0) })
	return z
}

// SetUint64 sets z = x, of length 64, and returns z.
func (z *Nat) SetUint64(x uint64) *Nat {
	z = z.reserve(64)
	z.room(64)[0] = release(&x)
	return z.settle(64, 0)
}

// SetBytes sets z to the big-endian b, and returns z. Its length is that of b, leading zeros
// included. To check a range as well, use [Modulus.SetBytes].
func (z *Nat) SetBytes(b []byte) *Nat {
	z = z.reserve(8 * len(b))
	secret.RunWord(func() { nat.SetBytes(z.room(8*len(b)), b) })
	return z.settle(8*len(b), 0)
}

// Bytes returns x, big-endian, in as many bytes as its length needs.
func (x *Nat) Bytes() []byte {
	b := make([]byte, (x.Len()+7)>>3)
	secret.RunWord(func() { nat.ToBytes(b, x.limbs()) })
	return b
}

// FillBytes writes x to all of b, big-endian, and reports whether its value fits. If not, b
// is all zeros.
func (x *Nat) FillBytes(b []byte) Choice {
	var fits Choice
	secret.RunWord(func() {
		limbs, ok := x.limbs(), nat.Choice(1)
		if nat.ToBytes(b, limbs); x.Len() > 8*len(b) {
			above := limbs[len(b)>>3:]
			ok = nat.Equal(above[0]>>(8*len(b)&63), 0) & nat.IsZero(above[1:])
			for i := range b {
				b[i] &= byte(ok.Mask())
			}
		}
		fits = Choice(ok)
	})
	return release(&fits)
}

// SetBigVarTime sets z = x, with the length x.BitLen(). It is an error if x is nil or negative.
func (z *Nat) SetBigVarTime(x *big.Int) error {
	switch {
	case x == nil:
		return errs.ErrNil
	case x.Sign() < 0:
		return errs.OfKind(&errs.ErrArgument, "a Nat cannot be negative")
	}
	z.assign(nat.View(x, new(arena.Arena)), x.BitLen(), 0)
	return nil
}

// BigVarTime returns x as a new big.Int, whose length leaks.
func (x *Nat) BigVarTime() *big.Int { return nat.ToBig(new(big.Int), x.limbs()) }

// Clear wipes z, and leaves it 0, of length 0. It keeps its room.
func (z *Nat) Clear() {
	if z != nil {
		z.settle(0, 0)
	}
}

// Format prints the length of x and no digit, for every verb.
func (x Nat) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "Nat(%d bits)", x.length) }
