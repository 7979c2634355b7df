//go:build linux

// Command regions is what armmodel traces. For each size it runs one exponentiation by each
// contestant, with an odd modulus, a full exponent and the set-up, and prints a label for it.
//
//	regions REGEXP BITS...
package main

import (
	"fmt"
	"log"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"strconv"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/internal/dev/qemutrace"
	"github.com/modarith/modarith/modexp"
)

type contestant struct {
	name   string
	run    func()
	result func() *big.Int
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// randomNumber returns a number of exactly that many bits.
func randomNumber(source *rand.ChaCha8, bits int) *big.Int {
	b := make([]byte, (bits+7)/8)
	_, _ = source.Read(b) // it never fails
	x := new(big.Int).SetBytes(b)
	return x.SetBit(x.Rsh(x, uint(8*len(b)-bits)), bits-1, 1)
}

func contestants(x, e, m *big.Int) []contestant {
	z, zBytes, xBytes, eBytes := new(big.Int), m.Bytes(), x.Bytes(), e.Bytes()
	result := func() *big.Int { return z }
	inC := func(name string, op cpeers.Op) contestant {
		run, results := cpeers.New(op, []*big.Int{x}, []*big.Int{e}, []*big.Int{m}, nil)
		return contestant{name, run, func() *big.Int { return results()[0] }}
	}
	return []contestant{
		{"modarith", func() { check(modexp.Big(z, x, e, m)) }, result},
		{"math/big", func() { z.Exp(x, e, m) }, result},
		inC("GMP", cpeers.GMPExp),
		inC("OpenSSL", cpeers.SSLExp),
		{"modarith, secret", func() {
			prepared, err := modexp.New(m)
			check(err)
			check(prepared.ExpConstTime(zBytes, xBytes, eBytes))
		}, func() *big.Int { return z.SetBytes(zBytes) }},
		inC("OpenSSL, secret", cpeers.SSLExpConstTime),
	}
}

func main() {
	runtime.LockOSThread()
	only, source := regexp.MustCompile(os.Args[1]), rand.NewChaCha8([32]byte{})
	qemutrace.Mark()
	for _, arg := range os.Args[2:] {
		bits, err := strconv.Atoi(arg)
		check(err)
		x, e, m := randomNumber(source, bits-1), randomNumber(source, bits), randomNumber(source, bits)
		want := new(big.Int).Exp(x, e, m.SetBit(m, 0, 1))
		for _, c := range contestants(x, e, m) {
			if c.run == nil || !only.MatchString(c.name) {
				continue
			}
			fmt.Println(bits, c.name)
			c.run() // this fills the pools
			qemutrace.Mark()
			c.run()
			qemutrace.Mark()
			if c.result().Cmp(want) != 0 {
				log.Fatalf("%s is wrong at %d bits", c.name, bits)
			}
		}
	}
}
