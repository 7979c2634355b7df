package nat

import (
	"fmt"
	"io"
	"unsafe"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

// maxDraws bounds the draws for one value. Each succeeds with a chance of at least a half,
// so a sound source fails them all once in 2^128 times.
const maxDraws = 128

// ErrStuck is the error for a source that never gives a value that will do.
var ErrStuck = errs.OfKind(&errs.ErrArgument, "the source of randomness is not random: it gives no usable value")

// ErrNoSource is the error for a nil source.
var ErrNoSource = errs.OfKind(&errs.ErrNil, "the source of randomness is nil")

// Random sets z, which has as many limbs as m, to a uniform number below m > 0. It reads
// big-endian numbers with as many bits as m-1 has, until one is below m. It is not constant
// time.
func Random(z, m []uint64, random io.Reader, a *arena.Arena) error {
	if random == nil {
		return ErrNoSource
	}
	bits := BitLen(m)
	if TrailingZeros(m) == bits-1 {
		bits--
	}
	buf := make([]byte, (bits+7)/8)
	defer clear(buf)
	for range maxDraws {
		if _, err := io.ReadFull(random, buf); err != nil {
			return fmt.Errorf("reading randomness: %w", err)
		}
		if len(buf) > 0 {
			buf[0] &= 0xff >> (-bits & 7)
		}
		mark := a.Mark()
		clear(z[copy(z, FromBytes(buf, a)):])
		a.Release(mark)
		if Cmp(z, m) < 0 {
			return nil
		}
	}
	return ErrStuck
}

// RandomSecret returns a uniform number below 2^bits, in memory from a. It is constant time.
func RandomSecret(bits int, random io.Reader, a *arena.Arena) ([]uint64, error) {
	if random == nil {
		return nil, ErrNoSource
	}
	room := a.TakeDirty(Limbs(bits)) // for the bytes, so that they are wiped with the arena
	buf := unsafe.Slice((*byte)(unsafe.Pointer(&room[0])), (bits+7)>>3)
	if _, err := io.ReadFull(random, buf); err != nil {
		return nil, fmt.Errorf("reading randomness: %w", err)
	}
	z := FromBytes(buf, a)
	Truncate(z, bits)
	return z, nil
}
