// Package evm is Ethereum's MODEXP precompile, at address 0x05.
//
// A [Fork] has the methods of go-ethereum's vm.PrecompiledContract. The call data
// is three lengths of 32 bytes, then a base, an exponent and a modulus of those
// lengths, all big-endian. It is padded with zeros on the right, and any excess
// is ignored. Nothing here is constant time.
//
// It differs from go-ethereum's own MODEXP in two ways, both for calls that no block can pay for:
//
//   - Run refuses a call that costs over 2^32 gas, where go-ethereum tries to run it.
//   - Before Osaka, a price is a product divided by 20 or by 3. go-ethereum says 2^64-1 as
//     soon as the product overflows 64 bits, and RequiredGas only if the price itself does.
package evm

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/intpool"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/modexp"
)

// A Fork is the precompile under one set of rules.
type Fork uint8

const (
	// Byzantium follows EIP-198.
	Byzantium Fork = iota + 1
	// Berlin follows EIP-2565.
	Berlin
	// Osaka follows EIP-7883, and the limit on lengths of EIP-7823.
	Osaka
)

const (
	osakaMaxLength = 1024
	// maxGas is far above any block's limit. Within it, no length that needs memory
	// is much over a megabyte.
	maxGas = 1 << 32
)

// ErrTooLarge is wrapped by the error of Run for lengths that it refuses.
var ErrTooLarge = errors.New("modexp call too large")

// Name returns "MODEXP".
func (Fork) Name() string { return "MODEXP" }

// String returns the fork's name in lower case.
func (f Fork) String() string {
	if f < Byzantium || f > Osaka {
		return fmt.Sprintf("Fork(%d)", uint8(f))
	}
	return [...]string{"byzantium", "berlin", "osaka"}[f-Byzantium]
}

// A call is parsed call data. A length that would saturate the gas in any case is
// cut to 2^64, or for the exponent to 2^100, so that no product overflows.
type call struct {
	baseLen, expLen, modLen uint256.Int
	data                    []byte
}

func parse(input []byte) (c call) {
	var header [96]byte
	c.data = input[copy(header[:], input):]
	read := func(length *uint256.Int, at int, limit uint256.Int) {
		if length.SetBytes32(header[at:]).Gt(&limit) {
			*length = limit
		}
	}
	read(&c.baseLen, 0, uint256.Int{1: 1})
	read(&c.expLen, 32, uint256.Int{1: 1 << 36})
	read(&c.modLen, 64, uint256.Int{1: 1})
	return c
}

// cut splits data after length bytes, or at its end.
func cut(data []byte, length *uint256.Int) (field, rest []byte) {
	if length.LtUint64(uint64(len(data))) {
		return data[:length.Uint64()], data[length.Uint64():]
	}
	return data, nil
}

// iterations returns the count of squarings that the gas pays for. Its head is the
// exponent's first 32 bytes, as in every client.
func (c *call) iterations(perByte uint64) (count uint256.Int) {
	var head [32]byte
	headLen := uint64(32)
	if c.expLen.LtUint64(32) {
		headLen = c.expLen.Uint64()
	}
	_, rest := cut(c.data, &c.baseLen)
	copy(head[32-headLen:], rest)
	topBit := max(count.SetBytes32(head[:]).BitLen(), 1) - 1
	count.SubUint64(&c.expLen, headLen).Mul(&count, uint256.NewInt(perByte)).AddUint64(&count, uint64(topBit))
	if count.IsZero() {
		count.SetOne()
	}
	return count
}

// RequiredGas returns the price of a call, or 2^64-1 if it is more. It allocates
// nothing, whatever lengths the input declares.
func (f Fork) RequiredGas(input []byte) uint64 {
	c := parse(input)
	return f.gas(&c)
}

func (f Fork) gas(c *call) uint64 {
	x := c.baseLen
	if c.modLen.Gt(&x) {
		x = c.modLen
	}
	var cost, t uint256.Int
	words := t.AddUint64(&x, 7).Rsh(&t, 3)
	perByte, divisor, least := uint64(8), uint64(1), uint64(0)
	switch f {
	case Byzantium:
		divisor = 20
		cost.Mul(&x, &x)
		if x.GtUint64(1024) {
			cost.Rsh(&cost, 4).Add(&cost, t.Mul(&x, uint256.NewInt(480))).SubUint64(&cost, 199680)
		} else if x.GtUint64(64) {
			cost.Rsh(&cost, 2).AddUint64(&cost, 96*x.Uint64()-3072)
		}
	case Berlin:
		divisor, least = 3, 200
		cost.Mul(words, words)
	case Osaka:
		perByte, least = 16, 500
		cost.SetUint64(16)
		if x.GtUint64(32) {
			cost.Mul(words, words).Lsh(&cost, 1)
		}
	default:
		return math.MaxUint64
	}
	if t = c.iterations(perByte); !cost.Mul(&cost, &t).Div(&cost, uint256.NewInt(divisor)).IsUint64() {
		return math.MaxUint64
	}
	return max(cost.Uint64(), least)
}

// Run returns base^exponent mod modulus in the modulus's length, or zeros if the
// modulus is 0. It refuses, before it allocates, a call that would cost over 2^32
// gas, and from Osaka on any length over 1,024.
func (f Fork) Run(input []byte) ([]byte, error) {
	c := parse(input)
	if err := f.refusal(&c); err != nil {
		return nil, err
	}
	base, rest := cut(c.data, &c.baseLen)
	exponent, modulus := cut(rest, &c.expLen)

	// If any of the modulus is there, then all of the base and the exponent are.
	out := make([]byte, c.modLen.Uint64())
	copy(out, modulus)
	t, a := intpool.Get(), arena.Get()
	defer t.Put()
	defer a.Put()
	if t[0].SetBytes(out).Sign() == 0 {
		return out, nil
	}
	if err := modexp.Big(&t[3], t[1].SetBytes(base), t[2].SetBytes(exponent), &t[0]); err != nil {
		return nil, err
	}
	nat.ToBytes(out, nat.FromBig(&t[3], a))
	return out, nil
}

// refusal returns the error for a call that Run does not take.
func (f Fork) refusal(c *call) error {
	switch {
	case f < Byzantium || f > Osaka:
		return errs.OfKind(&errs.ErrArgument, fmt.Sprintf("unknown fork %d", f))
	case f >= Osaka && (c.baseLen.GtUint64(osakaMaxLength) || c.expLen.GtUint64(osakaMaxLength) || c.modLen.GtUint64(osakaMaxLength)):
		return fmt.Errorf("%w: a length is over %d bytes", ErrTooLarge, osakaMaxLength)
	case f.gas(c) > maxGas:
		return fmt.Errorf("%w: it costs over 2^32 gas", ErrTooLarge)
	}
	return nil
}

// Cacheable reports true: go-ethereum may keep the results of calls.
func (Fork) Cacheable() bool { return true }

// NormalizeInput returns the part of input that decides the result, as the key for
// go-ethereum's cache: without the excess, and without the zeros at its end, which padding
// puts back. It reports false for a call that Run refuses. The key shares input's memory.
func (f Fork) NormalizeInput(input []byte) ([]byte, bool) {
	c := parse(input)
	if f.refusal(&c) != nil {
		return nil, false
	}
	_, rest := cut(c.data, &c.baseLen)
	_, rest = cut(rest, &c.expLen)
	_, excess := cut(rest, &c.modLen)
	return bytes.TrimRight(input[:len(input)-len(excess)], "\x00"), true
}
