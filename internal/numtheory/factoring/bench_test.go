package factoring

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/numtheory/oddmod"
	"github.com/modarith/modarith/internal/numtheory/primality"
)

// BenchmarkWordsAgainstLimbs runs both copies of Baillie-PSW and of the curves on the
// same 64-bit numbers. It measures what oddmod.Word gains over oddmod.Ring.
func BenchmarkWordsAgainstLimbs(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	// These are the hardest inputs: a prime goes through both halves of
	// Baillie-PSW, and a search takes longest on two factors of equal length.
	var primes, semiprimes [32]uint64
	for i := range primes {
		primes[i], semiprimes[i] = primeOf(random, 64), primeOf(random, 32)*primeOf(random, 32)
	}
	isFactor := func(d, n uint64) bool { return 1 < d && d < n && n%d == 0 }
	for _, c := range []struct {
		name    string
		inputs  []uint64
		isRight func(n uint64) bool
	}{
		{"BailliePSW/words", primes[:], primality.Is64},
		{"BailliePSW/limbs", primes[:], func(n uint64) bool {
			f := oddmod.New(new(big.Int).SetUint64(n), nil)
			defer f.Close()
			return primality.BailliePSW(f)
		}},
		{"Split/words", semiprimes[:], func(n uint64) bool { return isFactor(splitWord(n), n) }},
		{"Split/limbs", semiprimes[:], func(n uint64) bool {
			for curve := uint64(0); ; curve++ {
				if d := tryCurves(new(big.Int).SetUint64(n), curve, levels[0].plan(nil), nil); d != nil && d.Uint64() != n {
					return isFactor(d.Uint64(), n)
				}
			}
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

func primeOf(random *rand.Rand, bits int) uint64 {
	for {
		if n := (random.Uint64() | 3<<62) >> (64 - bits); primality.Is64(n) {
			return n
		}
	}
}

// BenchmarkCurves runs one group of curves, for a profile.
func BenchmarkCurves(b *testing.B) {
	for _, bits := range []int{64, 255} {
		n := times(primeAbove(bits-1), primeAbove(bits))
		b.Run(fmt.Sprint(2*bits), func(b *testing.B) {
			for b.Loop() {
				tryCurves(n, 0, levels[5].plan(nil), nil)
			}
		})
	}
}

// BenchmarkSplitWord sets tuning.WordCurveBits.
func BenchmarkSplitWord(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, bits := range []int{24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 64} {
		var semiprimes [512]oddmod.Word
		for i := range semiprimes {
			semiprimes[i] = oddmod.NewWord(primeOf(random, bits/2) * primeOf(random, bits/2))
		}
		for i, split := range []func(oddmod.Word) uint64{rhoWord, curvesWord} {
			b.Run(fmt.Sprint(bits, []string{"/rho", "/curves"}[i]), func(b *testing.B) {
				for k := 0; b.Loop(); k++ {
					split(semiprimes[k%len(semiprimes)])
				}
			})
		}
	}
}
