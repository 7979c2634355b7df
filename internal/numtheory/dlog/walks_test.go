package dlog

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/numtheory/units"
)

func plus(x *big.Int, c int64) *big.Int { return new(big.Int).Add(x, big.NewInt(c)) }

// Modulo n², powers of 1+n multiply by adding, so a walk that read raw bits would not be random.
// Least solves this base by lifting, and so the walks are called directly here.
func TestKangaroosWhereProductsOnlyAdd(t *testing.T) {
	decimal, _ := new(big.Int).SetString("100000000000000000050700000000000000004563", 10)
	ns := []*big.Int{plus(twoTo(128), 1), decimal, plus(twoTo(127), -1), plus(twoTo(40), 15), plus(twoTo(521), -1)}
	if testing.Short() {
		ns = ns[:1]
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range ns {
		mod, g := units.Mod{M: new(big.Int).Mul(n, n)}, plus(n, 1)
		for range 3 {
			x := big.NewInt(1<<32 + random.Int64N(1<<32))
			got := byKangaroos(mod, g, mod.Exp(g, x), twoTo(33), true)
			if got == nil || got.Cmp(x) != 0 {
				t.Errorf("modulo %v²: got %v, want %v", n, got, x)
			}
		}
	}
}

// The same subgroup exists within a word: that of 1+n modulo n³ has the order n².
func TestKangaroosModuloACompositeWord(t *testing.T) {
	n := big.NewInt(1<<21 + 1)
	mod, g, x := units.Mod{M: new(big.Int).Exp(n, big.NewInt(3), nil)}, plus(n, 1), big.NewInt(5e9)
	if got := byKangaroos(mod, g, mod.Exp(g, x), twoTo(33), true); got == nil || got.Cmp(x) != 0 {
		t.Errorf("got %v, want %v", got, x)
	}
}

func TestRecordsStayBounded(t *testing.T) {
	r, random := newRecords(twoTo(32)), rand.New(rand.NewPCG(3, 4))
	const kept = 5 // its hash has no bit that rare can ever have
	r.add(kept, exponents{b: 7})
	for range 20 * maxRecords {
		r.add(random.Uint64()&^r.rare, exponents{})
		if len(r.places) >= maxRecords {
			t.Fatalf("%d records", len(r.places))
		}
	}
	if r.places[kept].b != 7 {
		t.Error("a place that is still rare was dropped")
	}
	for hash := range r.places {
		if !r.isRare(hash) {
			t.Fatalf("the hash %#x is kept, but no walker would stop there", hash)
		}
	}
}

func TestTableKnowsAWholeGroup(t *testing.T) {
	mod := units.Mod{M: plus(twoTo(127), -1)} // 2 has the order 127
	if x, final := searchTable(mod, big.NewInt(2), big.NewInt(3), 1<<20); x != nil || !final {
		t.Errorf("with the whole group in the table: got %v, final %v", x, final)
	}
	if x, final := searchTable(mod, big.NewInt(2), twoTo(126), 100); x != nil || final {
		t.Errorf("with a part of it: got %v, final %v", x, final)
	}
}
