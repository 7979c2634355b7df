package main

import (
	"fmt"
	"math/big"
	"strings"

	"filippo.io/bigmod"
	"github.com/cronokirby/saferith"

	"github.com/modarith/modarith/consttime"
	"github.com/modarith/modarith/modexp"
)

// A secretCase is one operation in package consttime, in saferith, and perhaps in bigmod.
// x and y are below the modulus, and long is twice their length.
type secretCase struct {
	name     string
	even     bool
	ours     func(z *consttime.Nat, v *operands[*consttime.Nat, *consttime.Modulus])
	saferith func(z *saferith.Nat, v *operands[*saferith.Nat, *saferith.Modulus])
	bigmod   func(z *bigmod.Nat, v *operands[*bigmod.Nat, *bigmod.Modulus]) // z starts as x
}

type operands[N, M any] struct {
	x, y, long, modulus N
	m                   M
	bytes               []byte // of y
}

func secretCases() []secretCase {
	type (
		ours   = *operands[*consttime.Nat, *consttime.Modulus]
		theirs = *operands[*saferith.Nat, *saferith.Modulus]
		gos    = *operands[*bigmod.Nat, *bigmod.Modulus]
		our    = *consttime.Nat
		their  = *saferith.Nat
	)
	var rest consttime.Nat
	mul := secretCase{
		"Modulus.Mul", false, func(z our, v ours) { v.m.Mul(z, v.x, v.y) }, func(z their, v theirs) { z.ModMul(v.x, v.y, v.m) },
		func(z *bigmod.Nat, v gos) { z.Mul(v.y, v.m) },
	}
	exp := secretCase{
		"Modulus.Exp", false, func(z our, v ours) { v.m.Exp(z, v.x, v.y) },
		func(z their, v theirs) { z.Exp(v.x, v.y, v.m) },
		func(z *bigmod.Nat, v gos) { z.Exp(v.x, v.bytes, v.m) },
	}
	inverse := secretCase{"Modulus.Inverse", false, func(z our, v ours) { v.m.Inverse(z, v.x) }, func(z their, v theirs) { z.ModInverse(v.x, v.m) }, nil}
	reduce := secretCase{"Modulus.Reduce", false, func(z our, v ours) { v.m.Reduce(z, v.long) }, func(z their, v theirs) { z.Mod(v.long, v.m) }, nil}
	cases := []secretCase{
		mul, exp, inverse, reduce,
		{
			"Modulus.Add", false, func(z our, v ours) { v.m.Add(z, v.x, v.y) }, func(z their, v theirs) { z.ModAdd(v.x, v.y, v.m) },
			func(z *bigmod.Nat, v gos) { z.Add(v.y, v.m) },
		},
		{"Modulus.Sub", false, func(z our, v ours) { v.m.Sub(z, v.x, v.y) }, func(z their, v theirs) { z.ModSub(v.x, v.y, v.m) }, nil},
		{"Modulus.Neg", false, func(z our, v ours) { v.m.Neg(z, v.x) }, func(z their, v theirs) { z.ModNeg(v.x, v.m) }, nil},
		{"Modulus.IsUnit", false, func(z our, v ours) { z.SetUint64(uint64(v.m.IsUnit(v.y))) }, func(z their, v theirs) { z.SetUint64(uint64(v.y.IsUnit(v.m))) }, nil},
		{"Nat.SetBytes", false, func(z our, v ours) { z.SetBytes(v.bytes) }, func(z their, v theirs) { z.SetBytes(v.bytes) }, nil},
		{"Nat.FillBytes", false, func(_ our, v ours) { v.y.FillBytes(v.bytes) }, func(_ their, v theirs) { v.y.FillBytes(v.bytes) }, nil},
		{"Nat.Add", false, func(z our, v ours) { z.Add(v.x, v.y) }, func(z their, v theirs) { z.Add(v.x, v.y, -1) }, nil},
		{"Nat.Sub", false, func(z our, v ours) { z.Sub(v.modulus, v.y) }, func(z their, v theirs) { z.Sub(v.modulus, v.y, -1) }, nil},
		{"Nat.Mul", false, func(z our, v ours) { z.Mul(v.x, v.y) }, func(z their, v theirs) { z.Mul(v.x, v.y, -1) }, nil},
		{"Nat.DivMod", false, func(z our, v ours) { z.DivMod(v.long, v.modulus, &rest) }, func(z their, v theirs) { z.Div(v.long, v.m, v.long.AnnouncedLen()) }, nil},
		{"Nat.Lsh", false, func(z our, v ours) { z.Lsh(v.x, 70) }, func(z their, v theirs) { z.Lsh(v.x, 70, -1) }, nil},
		{"Nat.Rsh", false, func(z our, v ours) { z.Rsh(v.x, 70) }, func(z their, v theirs) { z.Rsh(v.x, 70, -1) }, nil},
		{"Nat.Equal", false, func(z our, v ours) { z.SetUint64(uint64(v.x.Equal(v.y))) }, func(z their, v theirs) { z.SetUint64(uint64(v.x.Eq(v.y))) }, nil},
		{"Nat.Less", false, func(z our, v ours) { z.SetUint64(uint64(v.x.Less(v.y))) }, func(z their, v theirs) {
			_, _, less := v.x.Cmp(v.y)
			z.SetUint64(uint64(less))
		}, nil},
		{"Nat.Select", false, func(z our, v ours) { z.Select(1, v.x, v.y) }, func(z their, v theirs) { z.SetNat(v.y).CondAssign(1, v.x) }, nil},
	}
	for _, c := range []secretCase{mul, exp, inverse, reduce} {
		c.name, c.even, c.bigmod = c.name+", even", true, nil
		cases = append(cases, c)
	}
	return cases
}

func (c secretCase) race(bits int) race {
	value := odd(bits)
	if c.even {
		value = even(bits)
	}
	in, size := onModulus(4, value), bits/8
	fill := func(x *big.Int) []byte { return x.FillBytes(make([]byte, size)) }
	m, theirM := must(consttime.NewModulus(secretNat(value))), saferith.ModulusFromBytes(value.Bytes())
	var ours []*operands[*consttime.Nat, *consttime.Modulus]
	var theirs []*operands[*saferith.Nat, *saferith.Modulus]
	for i, x := range in.x {
		y, long := in.e[i], number(2*bits)
		v := &operands[*consttime.Nat, *consttime.Modulus]{secretNat(x), secretNat(y), secretNat(long), secretNat(value), m, fill(y)}
		m.Reduce(v.x, v.x)
		m.Reduce(v.y, v.y)
		w := &operands[*saferith.Nat, *saferith.Modulus]{saferithNat(x), saferithNat(y), saferithNat(long), saferithNat(value), theirM, fill(y)}
		w.x.Mod(w.x, theirM)
		w.y.Mod(w.y, theirM)
		ours, theirs = append(ours, v), append(theirs, w)
	}
	repeats := 16 // so that reading the clock costs a short operation little
	if strings.Contains(c.name, "Exp") {
		repeats = 1
	}
	r := race{len(ours) * repeats, []contestant{
		each(us, len(ours)*repeats, func(z consttime.Nat) *big.Int { return z.BigVarTime() }, func(z *consttime.Nat, i int) { c.ours(z, ours[i&3]) }),
		each("saferith", len(ours)*repeats, func(z saferith.Nat) *big.Int { return z.Big() }, func(z *saferith.Nat, i int) { c.saferith(z, theirs[i&3]) }),
	}}
	if c.name == "Modulus.Exp, even" { // saferith 0.33.0 squares 65 times a limb there, and is wrong
		r.contestants[1].results = nil
	}
	if c.bigmod != nil { // it works in place, so its results run on and cannot be compared
		v := operands[*bigmod.Nat, *bigmod.Modulus]{m: must(bigmod.NewModulus(value.Bytes())), bytes: fill(in.e[0])}
		load := func(x *big.Int) *bigmod.Nat { return must(bigmod.NewNat().SetBytes(fill(x), v.m)) }
		v.x, v.y = load(in.x[0]), load(in.e[0])
		z := load(in.x[0])
		r.contestants = append(r.contestants, contestant{name: "bigmod", run: func() {
			for range r.ops {
				c.bigmod(z, &v)
			}
		}})
	}
	return r
}

func secretNat(x *big.Int) *consttime.Nat  { return new(consttime.Nat).SetBytes(x.Bytes()) }
func saferithNat(x *big.Int) *saferith.Nat { return new(saferith.Nat).SetBytes(x.Bytes()) }

// secretExp compares Modulus.Exp with the method on bytes that it shares its loop with.
func secretExp(bits int) row {
	return row{fmt.Sprint("Modulus.Exp against ExpConstTime, ", bits), func() race {
		in := onModulus(4, odd(bits))
		m, onBytes := must(consttime.NewModulus(secretNat(in.m[0]))), must(modexp.NewConstTime(in.m[0].Bytes()))
		xs, es := convert(in.x, secretNat), convert(in.e, secretNat)
		return in.race(
			each(us, len(xs), func(z consttime.Nat) *big.Int { return z.BigVarTime() }, func(z *consttime.Nat, i int) { m.Exp(z, xs[i], es[i]) }),
			in.bytes("ExpConstTime", func(z, x, e []byte, _ int) { check(onBytes.ExpConstTime(z, x, e)) }))
	}}
}

// paillier runs the same formulas on both sides, with g = n+1 and a key of 2,048 bits.
// Decryption works modulo p² and q².
func paillier(decrypt bool) race {
	p, q := primeModEight(1024, 3), primeModEight(1024, 7)
	n, one := new(big.Int).Mul(p, q), big.NewInt(1)
	nn, message, nonce := new(big.Int).Mul(n, n), below(n), coprime(n)
	modulus := func(x *big.Int) *consttime.Modulus { return must(consttime.NewModulus(secretNat(x))) }
	theirModulus := func(x *big.Int) *saferith.Modulus { return saferith.ModulusFromBytes(x.Bytes()) }
	var ours func(z *consttime.Nat)
	var theirs func(z *saferith.Nat)
	if !decrypt {
		m, v, t := modulus(nn), convert([]*big.Int{n, message, nonce, one}, secretNat), new(consttime.Nat)
		ours = func(z *consttime.Nat) {
			m.Exp(z, v[2], v[0])
			m.Mul(z, z, t.Add(t.Mul(v[0], v[1]), v[3]))
		}
		theirM, w, u := theirModulus(nn), convert([]*big.Int{n, message, nonce, one}, saferithNat), new(saferith.Nat)
		theirs = func(z *saferith.Nat) {
			z.ModMul(z.Exp(w[2], w[0], theirM), u.Add(u.Mul(w[0], w[1], -1), w[3], -1), theirM)
		}
	} else {
		// m mod p is L(c^(p-1) mod p²) / -q, where L(u) = (u-1)/p. Then m = mp + p*((mq-mp)/p mod q).
		c, factors := new(big.Int).Exp(nonce, n, nn), []*big.Int{p, q}
		c.Mod(c.Mul(c, new(big.Int).Add(new(big.Int).Mul(n, message), one)), nn)
		squares := convert(factors, func(p *big.Int) *big.Int { return new(big.Int).Mul(p, p) })
		orders := convert(factors, func(p *big.Int) *big.Int { return new(big.Int).Sub(p, one) })
		scales := []*big.Int{new(big.Int).ModInverse(new(big.Int).Neg(q), p), new(big.Int).ModInverse(new(big.Int).Neg(p), q)}

		primes, wide, es, hs, ps := convert(factors, modulus), convert(squares, modulus), convert(orders, secretNat), convert(scales, secretNat), convert(factors, secretNat)
		outer, inner, text, parts := must(consttime.NewCRT(wide...)), must(consttime.NewCRT(primes...)), secretNat(c), []*consttime.Nat{{}, {}}
		ours = func(z *consttime.Nat) {
			check(outer.Exp(z, text, es...))
			for i, part := range parts {
				wide[i].Reduce(part, z)
				part.DivMod(part, ps[i], nil) // u is 1 mod p, so this is (u-1)/p
				primes[i].Mul(part, part, hs[i])
			}
			check(inner.Combine(z, parts...))
		}
		theirPrimes, theirWide, theirEs, theirHs := convert(factors, theirModulus), convert(squares, theirModulus), convert(orders, saferithNat), convert(scales, saferithNat)
		theirText, theirParts, theirP, joiner := saferithNat(c), []*saferith.Nat{{}, {}}, saferithNat(p), saferithNat(new(big.Int).ModInverse(p, q))
		theirs = func(z *saferith.Nat) {
			for i, part := range theirParts {
				part.Div(z.Exp(theirText, theirEs[i], theirWide[i]), theirPrimes[i], -1)
				part.ModMul(part, theirHs[i], theirPrimes[i])
			}
			z.ModMul(z.ModSub(theirParts[1], theirParts[0], theirPrimes[1]), joiner, theirPrimes[1])
			z.Add(new(saferith.Nat).Mul(z, theirP, -1), theirParts[0], -1)
		}
	}
	return race{1, []contestant{
		each(us, 1, func(z consttime.Nat) *big.Int { return z.BigVarTime() }, func(z *consttime.Nat, _ int) { ours(z) }),
		each("saferith", 1, func(z saferith.Nat) *big.Int { return z.Big() }, func(z *saferith.Nat, _ int) { theirs(z) }),
	}}
}

func secretNatTable() table {
	t := table{name: "nat", title: "Package consttime, on a prepared modulus"}
	for _, c := range secretCases() {
		for _, bits := range []int{256, 2048} {
			t.rows = append(t.rows, row{fmt.Sprintf("%s, %d", c.name, bits), func() race { return c.race(bits) }})
		}
	}
	t.rows = append(t.rows, secretExp(256), secretExp(2048),
		row{"Paillier-2048, encryption", func() race { return paillier(false) }}, row{"Paillier-2048, decryption", func() race { return paillier(true) }})
	return t
}
