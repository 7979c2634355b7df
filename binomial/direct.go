package binomial

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/cancel"
	"github.com/modarith/modarith/internal/plumbing/long"
	"github.com/modarith/modarith/internal/rings/bigpath"
	"github.com/modarith/modarith/internal/rings/modbig"
)

// A product multiplies many short numbers modulo m. It reduces only once they
// have grown as long as m.
type product struct {
	m                     *big.Int
	stop                  cancel.Signal
	word                  uint64
	pending, total, spare *big.Int
}

func newProduct(m *big.Int, stop cancel.Signal) *product {
	return &product{m: m, stop: stop, word: 1, pending: fromWord(1), total: fromWord(1), spare: new(big.Int)}
}

func (p *product) mulWord(x uint64) {
	hi, lo := bits.Mul64(p.word, x)
	if hi != 0 {
		p.mulBig(p.spare.SetUint64(p.word))
		lo = x
	}
	p.word = lo
}

func (p *product) mul(x *big.Int) {
	if x.IsUint64() {
		p.mulWord(x.Uint64())
	} else {
		p.mulBig(x)
	}
}

func (p *product) mulBig(x *big.Int) {
	if p.stop.Stopped() {
		return
	}
	long.Mul(p.pending, p.pending, x, p.stop)
	if p.pending.BitLen() > p.m.BitLen()-128 {
		bigpath.Mul(p.total, p.total, p.pending, p.m, p.stop)
		p.pending.SetUint64(1)
	}
}

func (p *product) value() *big.Int {
	bigpath.Mul(p.total, p.total, p.pending.Mul(p.pending, fromWord(p.word)), p.m, p.stop)
	return p.total
}

// carries returns the power of p in C(n, k): by Kummer, the carries in k + (n-k).
func carries(n, k, p uint64) (count int) {
	for rest := n - k; n >= p; {
		n, k, rest = n/p, k/p, rest/p
		count += int(n - k - rest)
	}
	return count
}

// byPrimes multiplies out the prime factors of C(n, k), so it divides by nothing.
func (m *Modulus) byPrimes(ctx context.Context, n, k uint64) (*big.Int, error) {
	result, seen := newProduct(m.value, ctx.Done()), 0
	for p := range primality.UpTo(n) {
		for range carries(n, k, p) {
			result.mulWord(p)
		}
		if seen++; seen%checkEvery == 0 && cancel.Err(ctx) != nil {
			return nil, ctx.Err()
		}
	}
	return result.value(), ctx.Err()
}

// byTerms divides n(n-1)...(n-k+1) by k!. The primes that k! shares with m have no
// inverse, so they are taken out of every term and counted.
func (m *Modulus) byTerms(ctx context.Context, n *big.Int, k uint64) (*big.Int, error) {
	var shared []uint64
	for p := range primality.UpTo(k) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if remainder(m.value, p) == 0 {
			shared = append(shared, p)
		}
	}
	top, topCounts := m.falling(ctx, n, k, shared)
	bottom, bottomCounts := m.falling(ctx, fromWord(k), k, shared)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	stop := ctx.Done()
	modbig.InverseBig(bottom, bottom, m.value, stop) // it has no prime of m left
	bigpath.Mul(top, top, bottom, m.value, stop)
	for i := 0; i < len(shared) && cancel.Err(ctx) == nil; i++ {
		modbig.ExpBig(bottom, fromWord(shared[i]), big.NewInt(topCounts[i]-bottomCounts[i]), m.value, stop)
		bigpath.Mul(top, top, bottom, m.value, stop)
	}
	return top, ctx.Err()
}

// falling returns n(n-1)...(n-k+1) without the given primes, and their powers in it.
func (m *Modulus) falling(ctx context.Context, n *big.Int, k uint64, primes []uint64) (*big.Int, []int64) {
	result, counts := newProduct(m.value, ctx.Done()), make([]int64, len(primes))
	terms := make([]big.Int, min(k, uint64(max(1<<20/(n.BitLen()+256), 1))))
	next, one := new(big.Int).Set(n), big.NewInt(1)
	var divisor big.Int
	for ; k > 0 && cancel.Err(ctx) == nil; k -= uint64(len(terms)) {
		terms = terms[:min(k, uint64(len(terms)))]
		first := new(big.Int).Set(next)
		for i := range terms {
			terms[i].Set(next)
			next.Sub(next, one)
		}
		for j, p := range primes {
			if cancel.Err(ctx) != nil {
				break
			}
			for i := remainder(first, p); i < uint64(len(terms)); i += p {
				for term := &terms[i]; remainder(term, p) == 0 && cancel.Err(ctx) == nil; counts[j]++ {
					term.Quo(term, divisor.SetUint64(p))
				}
			}
		}
		for i := range terms {
			result.mul(&terms[i])
		}
	}
	return result.value(), counts
}

// remainder returns x mod p, for x >= 0 and p < 2^32.
func remainder(x *big.Int, p uint64) uint64 {
	var r uint
	for _, w := range slices.Backward(x.Bits()) {
		_, r = bits.Div(r, uint(w), uint(p))
	}
	return uint64(r)
}
