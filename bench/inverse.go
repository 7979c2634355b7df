package main

import (
	"math/big"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/inverse"
	"github.com/modarith/modarith/mulmod"
)

func inverseInputs(bits int) inputs {
	return newInputs(max(rotation(bits), 64), func() (x, e, m *big.Int) {
		m = odd(bits)
		return coprime(m), m, m
	})
}

// unchecked makes a contestant whose work is comparable but not the same.
func unchecked(name string, run func()) contestant { return contestant{name: name, run: run} }

func inverseTable() table {
	rows := perSize([]int{64, 128, 256, 2048}, func(bits int) race {
		in := inverseInputs(bits)
		ours := in.big(us, func(z, x, _, m *big.Int) { check(inverse.Big(z, x, m)) })
		if bits == 64 {
			ours = in.word(us, func(x, _, m uint64) uint64 { return must(inverse.Uint64(x, m)) })
		} else if bits <= 256 {
			ours = in.fixed(us, func(z, x, _, m *uint256.Int) { check(inverse.Uint256(z, x, m)) })
		}
		return in.race(ours, in.big("math/big", func(z, x, _, m *big.Int) { z.ModInverse(x, m) }), in.c(cpeers.GMPInverse))
	})
	return table{name: "inverse", title: "Inverses", rows: append(rows,
		row{"BN254 scalar field", func() race {
			in := onModulus(256, fr.Modulus())
			on := func(name string, path fastpath.Path) contestant {
				m := must(inverse.New256(uint256.MustFromBig(fr.Modulus()), inverse.WithPath(path)))
				return in.fixed(name, func(z, x, _, _ *uint256.Int) { check(m.Inverse(z, x)) })
			}
			return in.race(on(us, fastpath.Auto), on("gnark path", fastpath.Gnark))
		}},
		row{"64, batch", func() race {
			in := onModulus(sliceLength, odd(64))
			m, xs := must(inverse.New64(in.m[0].Uint64())), convert(in.x, (*big.Int).Uint64)
			acc, factor := m.ToResidue(xs[0]), m.ToResidue(xs[1])
			return in.race(unchecked(us, func() { check(m.InverseBatch(xs)) }), unchecked("4 residue products", func() {
				r := acc
				for range 4 * len(xs) {
					r = m.MulResidue(r, factor)
				}
				acc = r
			}))
		}},
		row{"256, batch", func() race {
			in := onModulus(sliceLength, odd(256))
			m, xs := must(inverse.New256(uint256.MustFromBig(in.m[0]))), convert(in.x, to256)
			var acc, factor mulmod.Residue256
			m.ToResidue(&acc, &xs[0])
			m.ToResidue(&factor, &xs[1])
			return in.race(unchecked(us, func() { check(m.InverseBatch(xs)) }), unchecked("4 residue products", func() {
				for range 4 * len(xs) {
					m.MulResidue(&acc, &acc, &factor)
				}
			}))
		}},
	)}
}
