package main

import (
	"fmt"
	"math/big"

	"filippo.io/bigmod"
	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/modexp"
)

func ourExp(z, x, e, m *big.Int) { check(modexp.Big(z, x, e, m)) }

func (in inputs) mathBigExp() contestant {
	return in.big("math/big", func(z, x, e, m *big.Int) { z.Exp(x, e, m) })
}

func (in inputs) bigmodExp() contestant {
	moduli := convert(in.m, (*big.Int).Bytes)
	return in.bytes("bigmod", func(z, x, e []byte, i int) {
		m := must(bigmod.NewModulus(moduli[i]))
		copy(z, bigmod.NewNat().Exp(must(bigmod.NewNat().SetBytes(x, m)), e, m).Bytes(m))
	})
}

func expTable() table {
	rows := perSize([]int{64, 128, 256, 384, 512, 1024, 2048, 3072, 4096, 8192, 16384}, func(bits int) race {
		in := fullInputs(rotation(bits), bits)
		ours := in.big(us, ourExp)
		if bits == 64 {
			ours = in.word(us, func(x, e, m uint64) uint64 { return must(modexp.Uint64(x, e, m)) })
		}
		return in.race(append([]contestant{ours, in.mathBigExp(), in.bigmodExp(), in.c(cpeers.GMPExp), in.c(cpeers.SSLExp)}, in.hostExp()...)...)
	})
	return table{name: "exp", title: "One exponentiation: odd modulus, full exponent, set-up included", rows: rows}
}

func toElement(x *big.Int) (z fr.Element) { return *z.SetBigInt(x) }
func fromElement(x fr.Element) *big.Int   { return x.BigInt(new(big.Int)) }

func fieldTable() table {
	return table{name: "prepared", title: "Exponentiation on a prepared modulus", rows: []row{
		{"BN254 scalar field", func() race {
			in := onModulus(256, fr.Modulus())
			on := func(name string, path fastpath.Path) contestant {
				m := must(modexp.New256(uint256.MustFromBig(fr.Modulus()), modexp.WithPath(path)))
				return in.fixed(name, func(z, x, e, _ *uint256.Int) { m.Exp(z, x, e) })
			}
			xs := convert(in.x, toElement)
			return in.race(on(us, fastpath.Auto), in.mathBigExp(),
				each("gnark-crypto", len(xs), fromElement, func(z *fr.Element, i int) { z.Exp(xs[i], in.e[i]) }),
				on("gnark path", fastpath.Gnark), on("generic path", fastpath.Generic))
		}},
		{"2048, e = 65537", func() race {
			n := odd(2048)
			in := newInputs(64, func() (x, e, m *big.Int) { return below(n), big.NewInt(65537), n })
			m := must(modexp.New(n))
			return in.race(in.big(us, func(z, x, e, _ *big.Int) { check(m.Exp(z, x, e)) }), in.mathBigExp(), in.c(cpeers.SSLExpPrepared))
		}},
	}}
}

// gnarkTable shows where the gnark path earns its place. Run it with -tags purego too.
func gnarkTable() table {
	return table{name: "gnark", title: "Exponentiation in gnark-crypto's fields", onRequest: true, rows: convert(plan.Fields(), func(p *big.Int) row {
		return row{fmt.Sprintf("%.8s..., %d bits", p.Text(16), p.BitLen()), func() race {
			in := onModulus(64, p)
			var contestants []contestant
			for _, path := range []fastpath.Path{fastpath.Auto, fastpath.Gnark, fastpath.Generic} {
				m := must(modexp.New(p, modexp.WithPath(path)))
				contestants = append(contestants, in.big(path.String(), func(z, x, e, _ *big.Int) { check(m.Exp(z, x, e)) }))
			}
			return in.race(contestants...)
		}}
	})}
}
