package factoring

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/rings/field"
	"github.com/modarith/modarith/internal/rings/primality"
)

// BenchmarkWordsAgainstLimbs runs both copies of Baillie-PSW and of rho on the
// same 64-bit numbers. It measures what wordField gains over field.
func BenchmarkWordsAgainstLimbs(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	primeOf := func(bits int) uint64 {
		for {
			if n := (random.Uint64() | 3<<62) >> (64 - bits); primality.Is64(n) {
				return n
			}
		}
	}
	// These are the hardest inputs: a prime goes through both halves of
	// Baillie-PSW, and rho takes longest on two factors of equal length.
	var primes, semiprimes [32]uint64
	for i := range primes {
		primes[i], semiprimes[i] = primeOf(64), primeOf(32)*primeOf(32)
	}
	isFactor := func(d, n uint64) bool { return 1 < d && d < n && n%d == 0 }
	for _, c := range []struct {
		name    string
		inputs  []uint64
		isRight func(n uint64) bool
	}{
		{"BailliePSW/words", primes[:], func(n uint64) bool {
			return primality.Is64(n)
		}},
		{"BailliePSW/limbs", primes[:], func(n uint64) bool {
			f := field.New(new(big.Int).SetUint64(n), nil)
			defer f.Close()
			return primality.BailliePSW(f)
		}},
		{"Rho/words", semiprimes[:], func(n uint64) bool { return isFactor(splitWord(field.NewWord(n)), n) }},
		{"Rho/limbs", semiprimes[:], func(n uint64) bool {
			f := field.New(new(big.Int).SetUint64(n), nil)
			defer f.Close()
			return isFactor(Split(f).Uint64(), n)
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				for _, n := range c.inputs {
					if !c.isRight(n) {
						b.Fatalf("wrong result for %d", n)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(c.inputs)), "ns/number")
		})
	}
}
