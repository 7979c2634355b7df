package prime

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/tuning"
)

const maxRandomBits = 1 << 16

// Random returns a prime of exactly that many bits, from 2 to 65,536: the first
// after a start that it reads from random, such as crypto/rand.Reader. From 8
// bits up its top two bits are set, so that a product of two has twice the bits.
//
// The search is not constant time.
func Random(ctx context.Context, random io.Reader, bits int) (*big.Int, error) {
	return search{bits: bits}.from(ctx, random)
}

// RandomSafe is [Random] for a prime p of 3 bits or more such that (p-1)/2 is
// prime too.
func RandomSafe(ctx context.Context, random io.Reader, bits int) (*big.Int, error) {
	return search{bits: bits, safe: true}.from(ctx, random)
}

type search struct {
	bits int
	safe bool
}

func (s search) from(ctx context.Context, random io.Reader) (*big.Int, error) {
	switch {
	case random == nil:
		return nil, errs.OfKind(&errs.ErrNil, "the source of randomness is nil")
	case s.bits < 2 || s.bits > maxRandomBits || s.safe && s.bits < 3:
		return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("cannot make a prime of %d bits: the least is 2, or 3 for a safe one, and the most %d", s.bits, maxRandomBits))
	}
	buf := make([]byte, (s.bits+7)/8)
	if _, err := io.ReadFull(random, buf); err != nil {
		return nil, fmt.Errorf("reading randomness: %w", err)
	}
	start := new(big.Int).SetBytes(buf)
	start.Rsh(start, uint(8*len(buf)-s.bits))

	const window = 1 << 14 // odd numbers sieved at once
	for cancel.Err(ctx) == nil {
		start.SetBit(start, 0, 1).SetBit(start, s.bits-1, 1)
		if s.bits >= 8 {
			start.SetBit(start, s.bits-2, 1)
		}
		for group := range slices.Chunk(s.sieve(start, window), kernel.MaxLanes) {
			if p, err := s.firstIn(ctx, start, group); p != nil || err != nil {
				return p, err
			}
		}
		start.Add(start, big.NewInt(2*window))
		if start.BitLen() > s.bits {
			start.SetInt64(0)
		}
	}
	return nil, ctx.Err()
}

// sieve returns the even offsets from start, among the first count, at which no
// small prime rules a candidate out.
func (s search) sieve(start *big.Int, count uint64) (offsets []int64) {
	struck, limit := make([]bool, count), 0
	if s.bits > 32 { // so that no candidate is itself a small prime
		limit = min(s.bits*s.bits/tuning.SieveDivisor, primality.SieveLimit)
	}
	strike := func(p, r uint64) { // where r + 2i is a multiple of p
		for i := (p - r) * ((p + 1) / 2) % p; i < count; i += p {
			struck[i] = true
		}
	}
	for p, r := range primality.Remainders(start, limit) {
		strike(p, r)
		if s.safe {
			strike(p, (r+p-1)%p)
		}
	}
	for i, out := range struck {
		// Above 5, a safe prime is 3 mod 4.
		if !out && (!s.safe || s.bits == 3 || (uint(i)+start.Bit(1))%2 == 1) {
			offsets = append(offsets, 2*int64(i))
		}
	}
	return offsets
}

// firstIn returns the first candidate that is wanted, or nil.
func (s search) firstIn(ctx context.Context, start *big.Int, offsets []int64) (*big.Int, error) {
	var candidates []*big.Int
	for _, offset := range offsets {
		if n := new(big.Int).Add(start, big.NewInt(offset)); n.BitLen() == s.bits {
			candidates = append(candidates, n)
		}
	}
	for _, n := range primality.PassFermat(candidates, ctx.Done()) {
		is, err := Is(ctx, n)
		if is && s.safe {
			is, err = Is(ctx, new(big.Int).Rsh(n, 1))
		}
		if is {
			return n, nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, nil
}
