package main

import (
	"context"
	"fmt"
	"math/big"
	"os/exec"
	"strings"

	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/prime"
)

// The peers of this file are programs, and are left out if they are not installed. Each run has
// enough work that starting one costs under 2%.

// program returns a contestant that gives its input to a command, and reads a number from each line.
func program(name, input string, command ...string) contestant {
	if _, err := exec.LookPath(command[0]); err != nil {
		return contestant{}
	}
	var out []byte
	return contestant{name, func() {
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Stdin = strings.NewReader(input)
		out = must(cmd.Output())
	}, func() []*big.Int {
		return convert(strings.Fields(string(out)), func(text string) *big.Int {
			x, _ := new(big.Int).SetString(text, 10)
			return x
		})
	}}
}

// againstPARI races f, on one thread, with the expression that gp is given for each input.
func againstPARI(count int, f func(i int) *big.Int, expression func(i int) string) race {
	var script strings.Builder
	for i := range count {
		fmt.Fprintf(&script, "print(%s)\n", expression(i))
	}
	ours := each(us, count, func(z *big.Int) *big.Int { return z }, func(z **big.Int, i int) { *z = f(i) })
	ours.run = onThreads(1, ours.run)
	return race{count, []contestant{ours, program("PARI", script.String(), "gp", "-q", "-f", "-s", "64M", "-D", "nbthreads=1")}}
}

// seededPrime returns the same primes on every run, since the time of a search is a matter of luck.
func seededPrime(bits int, wanted func(*big.Int) bool) *big.Int {
	for {
		if p := odd(bits); p.ProbablyPrime(0) && (wanted == nil || wanted(p)) {
			return p
		}
	}
}

func leastFactor(count, bits, otherBits int) func() race {
	return func() race {
		ns := convert(make([]int, count), func(int) *big.Int {
			return new(big.Int).Mul(seededPrime(bits, nil), seededPrime(otherBits, nil))
		})
		return againstPARI(count, func(i int) *big.Int {
			primes, _, err := prime.Factor(context.Background(), ns[i])
			check(err)
			return primes[0]
		}, func(i int) string { return fmt.Sprintf("factor(%v)[1,1]", ns[i]) })
	}
}

func logarithms() race {
	in := newInputs(64, func() (g, a, p *big.Int) {
		p = seededPrime(48, func(p *big.Int) bool { return new(big.Int).Rsh(p, 1).ProbablyPrime(0) })
		return must(prime.PrimitiveRoot(context.Background(), p)), number(47), p
	})
	return againstPARI(len(in.m),
		func(i int) *big.Int { return must(group.Log(context.Background(), in.x[i], in.e[i], in.m[i])) },
		func(i int) string { return fmt.Sprintf("znlog(%v,Mod(%v,%v))", in.e[i], in.x[i], in.m[i]) })
}

// curves gives GMP-ECM our bounds, so that a curve has a like chance of success.
func curves() race {
	const count, b1 = 16, 50_000
	n := new(big.Int).Mul(seededPrime(255, nil), seededPrime(256, nil))
	peer := program("GMP-ECM", n.String(), "ecm", "-q", "-c", fmt.Sprint(count), fmt.Sprint(b1), fmt.Sprint(100*b1))
	return race{count, []contestant{
		unchecked(us, onThreads(1, func() { factoring.TryCurves(context.Background(), n, b1, count) })), unchecked(peer.name, peer.run),
	}}
}

func factorTable() table {
	return table{name: "factor", title: "Factors and logarithms, on one thread", onRequest: true, rows: []row{
		{"a logarithm modulo a safe prime of 48 bits", logarithms},
		{"a curve at B1 = 50,000, on 512 bits", curves},
		{"a 60-bit factor of 512 bits", leastFactor(12, 60, 452)},
		{"two primes of 50 bits", leastFactor(512, 50, 50)},
		{"two primes of 64 bits", leastFactor(192, 64, 64)},
	}}
}
