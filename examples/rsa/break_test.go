package main

import (
	"context"
	"math/big"
	"testing"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/group"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/prime"
)

// recoverMessage reads a ciphertext with the public key alone, if n can be factored.
func recoverMessage(ctx context.Context, n, e, ciphertext []byte) (*big.Int, error) {
	modulus := new(big.Int).SetBytes(n)
	primes, _, err := prime.Factor(ctx, modulus)
	if err != nil {
		return nil, err
	}
	return group.Root(ctx, new(big.Int).SetBytes(e), new(big.Int).SetBytes(ciphertext), modulus, primes...)
}

// firstPrime returns the first prime of the form (start + i) * step + 1.
func firstPrime(start, step *big.Int) *consttime.Nat {
	p := new(big.Int).Mul(start, step)
	p.Add(p, big.NewInt(1))
	for !p.ProbablyPrime(0) {
		p.Add(p, step)
	}
	return new(consttime.Nat).SetBytes(p.Bytes())
}

func TestWeakKeysAreBroken(t *testing.T) {
	power := func(base, exponent int64) *big.Int {
		return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
	}
	two, long := big.NewInt(2), power(5, 220)
	smooth := big.NewInt(2)
	for _, p := range []int64{65521, 65519, 65497, 65479, 65449, 65447, 65437, 65423, 65419, 65413, 65407, 65393, 65381, 65371} {
		smooth.Mul(smooth, big.NewInt(p))
	}
	for flaw, primes := range map[string][2]*consttime.Nat{
		"too short":             {firstPrime(power(3, 30), two), firstPrime(power(7, 17), two)},
		"primes close together": {firstPrime(long, two), firstPrime(new(big.Int).Add(long, power(3, 160)), two)},
		"a smooth p-1":          {firstPrime(two, smooth), firstPrime(long, two)},
	} {
		k, message := testkit.Must(newKey(number(65537), primes[0], primes[1])), new(big.Int).SetBytes([]byte("at dawn"))
		ciphertext := testkit.Must(k.encrypt(message.FillBytes(make([]byte, len(k.n)))))
		got, err := recoverMessage(t.Context(), k.n, k.e.Bytes(), ciphertext)
		testkit.Expect(t, flaw, got, err, message)
	}
}
