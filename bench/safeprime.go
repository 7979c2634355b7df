package main

import (
	"context"
	"crypto/rand"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/prime"
)

// safePrimes takes many primes a turn, as the time for one is a matter of luck. Their mean still
// varies by a sixth.
func safePrimes(bits int) race {
	const count = 40
	many := func(name string, next func()) contestant {
		return unchecked(name, func() {
			for range count {
				next()
			}
		})
	}
	return race{count, []contestant{
		many(us, func() { must(consttime.RandomSafePrime(context.Background(), rand.Reader, bits)) }),
		many("prime.RandomSafe", func() { must(prime.RandomSafe(context.Background(), rand.Reader, bits)) }),
	}}
}

func safePrimeTable() table {
	return table{name: "safeprime", title: "consttime.RandomSafePrime", rows: perSize([]int{256, 1024}, safePrimes), onRequest: true}
}
