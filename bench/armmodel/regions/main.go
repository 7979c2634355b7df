//go:build linux

// Command regions is what armmodel traces. For each size it runs one exponentiation by each
// contestant, with an odd modulus, a full exponent and the set-up, and prints a label for it.
//
// A size such as 2048^2 stands for the square of a number of that many bits, with an exponent as long
// as the root. There ours races itself on a modulus that is no square.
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
	"strings"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/internal/dev/qemutrace"
	"github.com/modarith/modarith/modexp"
)

type contestant struct {
	name   string
	run    func()
	result func() *big.Int // nil if its work is only comparable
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

// squareContestants raise to a power modulo root², and modulo root²+2.
func squareContestants(x, e, root *big.Int) []contestant {
	nat := func(x *big.Int) *consttime.Nat { return new(consttime.Nat).SetBytes(x.Bytes()) }
	prepare := func(m *big.Int) *consttime.Modulus {
		prepared, err := consttime.NewModulus(nat(m))
		check(err)
		return prepared
	}
	z, secretZ, secretX, secretE := new(big.Int), new(consttime.Nat), nat(x), nat(e)
	square := new(big.Int).Mul(root, root)
	other := new(big.Int).Add(square, big.NewInt(2))
	secretSquare, secretOther := prepare(root).Squared(), prepare(other)
	return []contestant{
		{"modarith", func() { check(modexp.Big(z, x, e, square)) }, func() *big.Int { return z }},
		{"no square", func() { check(modexp.Big(z, x, e, other)) }, nil},
		{"modarith, secret", func() { secretSquare.Exp(secretZ, secretX, secretE) }, secretZ.BigVarTime},
		{"no square, secret", func() { secretOther.Exp(secretZ, secretX, secretE) }, nil},
	}
}

// race returns the contestants for a size, and the result of those that have one.
func race(source *rand.ChaCha8, size string) (_ []contestant, want *big.Int) {
	size, squared := strings.CutSuffix(size, "^2")
	bits, err := strconv.Atoi(size)
	check(err)
	x, e, m := randomNumber(source, bits-1), randomNumber(source, bits), randomNumber(source, bits)
	m.SetBit(m, 0, 1)
	if squared {
		x = randomNumber(source, 2*bits-2)
		return squareContestants(x, e, m), new(big.Int).Exp(x, e, new(big.Int).Mul(m, m))
	}
	return contestants(x, e, m), new(big.Int).Exp(x, e, m)
}

func main() {
	runtime.LockOSThread()
	only, source := regexp.MustCompile(os.Args[1]), rand.NewChaCha8([32]byte{})
	qemutrace.Mark()
	for _, size := range os.Args[2:] {
		all, want := race(source, size)
		for _, c := range all {
			if c.run == nil || !only.MatchString(c.name) {
				continue
			}
			fmt.Println(size, c.name)
			c.run() // this fills the pools
			qemutrace.Mark()
			c.run()
			qemutrace.Mark()
			if c.result != nil && c.result().Cmp(want) != 0 {
				log.Fatalf("%s is wrong at %s bits", c.name, size)
			}
		}
	}
}
