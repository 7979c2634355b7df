package kernel

import (
	"math/bits"
	"slices"

	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/ifma"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/route"
)

// NewSecret is New in constant time, for an odd m of exactly size bytes.
func NewSecret(path route.Path, m []uint64, size int, a *arena.Arena) Modulus {
	k := layOut(path, m, 8*size, a)
	mark := a.Mark()
	t, squarings := SeedOfRR(m, size, k.rBits, a)
	c := k.Calc(a)
	c.Load(k.rr, t)
	c.Sqr(k.rr, k.rr, squarings)
	c.Store(t, k.rr)
	c.Load(k.rr, t)
	a.Release(mark)
	return k
}

// SeedOfRR returns, in constant time, a residue and how often to square it to get
// R² mod m, where R = 2^rBits and m has exactly size bytes.
//
// With rBits = s * 2^j, it doubles up to R * 2^s, the residue of 2^s; j squarings
// then give that of R.
func SeedOfRR(m []uint64, size, rBits int, a *arena.Arena) (seed []uint64, squarings int) {
	squarings = bits.TrailingZeros(uint(rBits))
	seed = a.Take(len(m))
	start := 8 * (size - 1) // 2^start is at most m
	seed[start/64] = 1 << (start % 64)
	nat.ReduceOnce(seed, seed, 0, m)
	for range rBits + rBits>>squarings - start {
		nat.AddMod(seed, seed, seed, m)
	}
	return seed, squarings
}

// Clone returns k with all its memory on the heap.
func (k *Modulus) Clone() Modulus {
	var heap arena.Arena
	clone := *k
	clone.m, clone.consts, clone.rr = slices.Clone(k.m), heap.TakeAligned(len(k.consts)), k.take(1, &heap)
	copy(clone.consts, k.consts)
	copy(clone.rr, k.rr)
	return clone
}

// Pair returns two moduli as one, whose residues are one of each, if the path
// gains from running them side by side, and otherwise a Modulus of size 0. A pair
// serves only PowerConstTime.
func Pair(p, q *Modulus) Modulus {
	if p.path != route.IFMA || q.path != route.IFMA || p.digits != q.digits {
		return Modulus{}
	}
	var heap arena.Arena
	pair := Modulus{path: route.IFMA, size: 2 * p.size, digits: p.digits, second: 1}
	pair.consts, pair.rr = heap.TakeAligned(2*len(p.consts)), heap.TakeAligned(pair.size)
	copy(pair.consts[copy(pair.consts, p.consts):], q.consts)
	copy(pair.rr[copy(pair.rr, p.rr):], q.rr)
	return pair
}

// EnterWide is Enter for limbs x of any length and value.
func (c *Calc) EnterWide(z, x []uint64) {
	if 64*len(x) <= c.rBits {
		c.Enter(z, x) // a product may have one factor as large as R
		return
	}
	// Horner's rule in base R.
	mark, at := c.arena.Mark(), 0
	digit, t := c.arena.TakeDirty(nat.Limbs(c.rBits)), c.Take(1)
	for at+c.rBits < 64*len(x) {
		at += c.rBits
	}
	for clear(z); at >= 0; at -= c.rBits {
		nat.ShiftRight(digit, x, at)
		nat.Truncate(digit, c.rBits)
		c.Enter(t, digit)
		c.Mul(z, z, c.rr)
		c.Add(z, z, t)
	}
	c.arena.Release(mark)
}

// One sets z to the residue of 1.
func (c *Calc) One(z []uint64) {
	clear(z)
	z[0], z[c.second*c.size>>1] = 1, 1
	if c.rr != nil {
		c.Mul(z, z, c.rr)
	}
}

// SecretWindow returns the width of the fixed windows for an exponent of that
// many bits. It weighs the table's products, and the scans, against the windows'.
func SecretWindow(expBits int) int {
	for w, limit := range [...]int{8, 24, 96, 640, 3000} {
		if expBits <= limit {
			return w + 1
		}
	}
	return 6
}

// PowerConstTime sets the residue z to x^e, where e is below 2^expBits. For a
// Pair, e2 is the second exponent.
func (c *Calc) PowerConstTime(z, x, e, e2 []uint64, expBits int) {
	mark, n, width := c.arena.Mark(), c.size, SecretWindow(expBits)
	table, entry := c.Take(1<<width), c.Take(1)
	c.One(table[:n])
	copy(table[n:], x)
	for i := 2; i < 1<<width; i += 2 {
		c.Sqr(table[i*n:][:n], table[i/2*n:][:n], 1)
		c.Mul(table[(i+1)*n:][:n], table[i*n:][:n], table[n:2*n])
	}

	top := 0
	for top+width < expBits {
		top += width
	}
	mask := uint64(1)<<width - 1
	c.Lookup(z, table, width, nat.Window(e, top)&mask, nat.Window(e2, top)&mask)
	for at := top - width; at >= 0 && !c.Stopped(); at -= width {
		c.Lookup(entry, table, width, nat.Window(e, at)&mask, nat.Window(e2, at)&mask)
		c.SqrMul(z, entry, width)
	}
	c.arena.Release(mark)
}

// Lookup sets z to a residue in a table of 2^width, and reads them all. For a
// Pair, index2 picks the second half.
func (c *Calc) Lookup(z, table []uint64, width int, index, index2 uint64) {
	switch c.path {
	case route.ADX:
		adx.Lookup(z, table, index)
	case route.IFMA:
		half := c.size >> c.second
		ifma.Lookup(z[:half], table, c.size, 1<<width, index)
		if c.second == 1 {
			ifma.Lookup(z[half:], table[half:], c.size, 1<<width, index2)
		}
	default:
		nat.Lookup(z, table, index)
	}
}
