package main

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"fmt"
	"math/big"
	"os/exec"
	"strconv"
	"strings"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/prime"
)

func rsaPrivate(bits int) race {
	key := must(rsa.GenerateKey(rand.Reader, bits))
	// Each input is a padded digest, so that crypto/rsa can sign it.
	digests := convert(make([]int, 8), func(int) []byte { return number(256).Bytes() })
	public := big.NewInt(int64(key.E))
	var in inputs
	for _, digest := range digests {
		signature := fromBytes(must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digest)))
		in.x, in.e, in.m = append(in.x, signature.Exp(signature, public, key.N)), append(in.e, key.D), append(in.m, key.N)
	}
	crt := must(modexp.NewCRTConstTime(convert(key.Primes, (*big.Int).Bytes)))
	check65537, again := must(modexp.New(key.N)), make([]byte, crt.Size())
	run, results := cpeers.New(cpeers.SSLPrivate, in.x, in.e, in.m, x509.MarshalPKCS1PrivateKey(key))
	return in.race(
		// Both peers check their result with the public key, so we do too.
		in.bytes(us, func(z, x, d []byte, _ int) {
			check(crt.ExpConstTime(z, x, d))
			check(check65537.ExpConstTime(again, z, []byte{1, 0, 1}))
		}),
		in.bytes("crypto/rsa", func(z, _, _ []byte, i int) { copy(z, must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, digests[i]))) }),
		contestant{"OpenSSL", run, results})
}

func rsaTable() table {
	return table{name: "rsa", title: "The RSA private operation, in constant time, on a prepared key", rows: perSize([]int{2048, 3072, 4096}, rsaPrivate)}
}

// rsaBatch has each contestant do the private operation alone, with no check of the result.
func rsaBatch(bits int) race {
	key := must(rsa.GenerateKey(rand.Reader, bits))
	crt := must(modexp.NewCRTConstTime(convert(key.Primes, (*big.Int).Bytes)))
	in := newInputs(32, func() (x, e, m *big.Int) { return number(bits - 1), key.D, key.N })
	jobs := convert(in.x, func(x *big.Int) modexp.CRTJob {
		return modexp.CRTJob{Z: make([]byte, crt.Size()), X: x.Bytes(), E: key.D.Bytes(), M: crt}
	})
	return in.race(
		whole(us, jobs, func(job modexp.CRTJob) *big.Int { return fromBytes(job.Z) },
			onThreads(1, func() { check(modexp.BatchCRTConstTime(context.Background(), jobs)) })),
		in.bytes("our single", func(z, x, d []byte, _ int) { check(crt.ExpConstTime(z, x, d)) }))
}

func rsaBatchTable() table {
	return table{name: "rsabatch", title: "The RSA private operation in a batch on one thread, each", rows: perSize([]int{2048, 3072, 4096}, rsaBatch)}
}

func randomPrime(bits int) *big.Int {
	return must(prime.Random(context.Background(), rand.Reader, bits))
}

func truth(b bool) *big.Int {
	if b {
		return big.NewInt(1)
	}
	return new(big.Int)
}

func primality() race {
	primes := convert(make([]int, 256), func(int) *big.Int { return randomPrime(64) })
	return race{len(primes), []contestant{
		each(us, len(primes), truth, func(z *bool, i int) { *z = prime.Is64(primes[i].Uint64()) }),
		each("math/big", len(primes), truth, func(z *bool, i int) { *z = primes[i].ProbablyPrime(0) }),
	}}
}

// semiprimes has so many inputs that starting the peer's process costs under 1%.
func semiprimes() race {
	ns := convert(make([]int, 1000), func(int) uint64 { return randomPrime(32).Uint64() * randomPrime(32).Uint64() })
	contestants := []contestant{each(us, len(ns), from64, func(z *uint64, i int) { *z = must(prime.Factor64(ns[i]))[0] })}
	if path, err := exec.LookPath("factor"); err == nil {
		least := make([]uint64, len(ns))
		contestants = append(contestants, whole("coreutils factor", least, from64, func() {
			out := must(exec.Command(path, convert(ns, func(n uint64) string { return fmt.Sprint(n) })...).Output())
			for i, line := range strings.Split(strings.TrimSpace(string(out)), "\n") {
				least[i] = must(strconv.ParseUint(strings.Fields(line)[1], 10, 64))
			}
		}))
	}
	return race{len(ns), contestants}
}

// generation takes many primes a turn, as the time for one is a matter of luck.
func generation() race {
	const count = 60
	times := func(f func()) func() {
		return func() {
			for range count {
				f()
			}
		}
	}
	return race{count, []contestant{
		unchecked(us, times(func() { randomPrime(1024) })),
		unchecked("crypto/rand", times(func() { must(rand.Prime(rand.Reader, 1024)) })),
	}}
}

func millionDigits() race {
	e := number(3321928)
	in := newInputs(4, func() (x, _, m *big.Int) { return number(63), e, odd(64) })
	return in.race(in.big(us, ourExp), in.mathBigExp())
}

func primeTable() table {
	return table{name: "prime", title: "Number theory", rows: []row{
		{"64-bit primality, on primes", primality}, {"factoring 64-bit semiprimes", semiprimes},
		{"1024-bit random prime", generation}, {"million-digit exponent, word modulus", millionDigits},
	}}
}
