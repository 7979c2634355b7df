package main

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/consensys/gnark-crypto/ecc/bn254/fr"
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/mulmod"
)

const sliceLength = 1024

// divide is the product that people write by hand, for a, b < m.
func divide(a, b, m uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, m)
	return r
}

func wordChain() race {
	in := onModulus(sliceLength, odd(64))
	xs, mod := convert(in.x, (*big.Int).Uint64), in.m[0].Uint64()
	m, ours, theirs := must(mulmod.New64(mod)), []uint64{0}, []uint64{0}
	residues := convert(xs, m.ToResidue)
	return in.race(whole(us, ours, from64, func() {
		acc := m.ToResidue(1)
		for _, x := range residues {
			acc = m.MulResidue(acc, x)
		}
		ours[0] = m.FromResidue(acc)
	}), whole("Mul64+Div64", theirs, from64, func() {
		acc := uint64(1)
		for _, x := range xs {
			acc = divide(acc, x, mod)
		}
		theirs[0] = acc
	}))
}

func wordSlices(width int) row {
	return row{fmt.Sprintf("%d-bit slices", width), func() race {
		in := onModulus(sliceLength, odd(width))
		a, b, mod := convert(in.x, (*big.Int).Uint64), convert(in.e, (*big.Int).Uint64), in.m[0].Uint64()
		m, ours, theirs := must(mulmod.New64(mod)), make([]uint64, len(a)), make([]uint64, len(a))
		return in.race(whole(us, ours, from64, func() { check(m.MulSlices(ours, a, b)) }),
			whole("Mul64+Div64", theirs, from64, func() {
				for i := range theirs {
					theirs[i] = divide(a[i], b[i], mod)
				}
			}))
	}}
}

func fixedChain() race {
	in := onModulus(sliceLength, fr.Modulus())
	xs, elements, mod := convert(in.x, to256), convert(in.x, toElement), to256(in.m[0])
	m, reciprocal := must(mulmod.New256(&mod)), uint256.Reciprocal(&mod)
	residues := convert(xs, func(x uint256.Int) (r mulmod.Residue256) {
		m.ToResidue(&r, &x)
		return r
	})
	return in.race(each(us, 1, from256, func(z *uint256.Int, _ int) {
		var acc mulmod.Residue256
		m.ToResidue(&acc, z.SetOne())
		for i := range residues {
			m.MulResidue(&acc, &acc, &residues[i])
		}
		m.FromResidue(z, &acc)
	}), each("uint256", 1, from256, func(z *uint256.Int, _ int) {
		z.SetOne()
		for i := range xs {
			z.MulModWithReciprocal(z, &xs[i], &mod, &reciprocal)
		}
	}), each("gnark-crypto", 1, fromElement, func(z *fr.Element, _ int) {
		z.SetOne()
		for i := range elements {
			z.Mul(z, &elements[i])
		}
	}))
}

func fixedSlices() race {
	in := onModulus(sliceLength, fr.Modulus())
	a, b, ours := convert(in.x, to256), convert(in.e, to256), make([]uint256.Int, sliceLength)
	x, y, theirs := convert(in.x, toElement), convert(in.e, toElement), make(fr.Vector, sliceLength)
	m := must(mulmod.New256(uint256.MustFromBig(in.m[0])))
	return in.race(whole(us, ours, from256, func() { check(m.MulSlices(ours, a, b)) }),
		whole("gnark-crypto", theirs, fromElement, func() { theirs.Mul(x, y) }))
}

func bigProduct(bits int) row {
	return row{fmt.Sprintf("%d-bit product", bits), func() race {
		in := onModulus(64, odd(bits))
		m := must(mulmod.New(in.m[0]))
		var product, quo big.Int
		return in.race(in.big(us, func(z, x, y, _ *big.Int) { m.Mul(z, x, y) }),
			in.big("math/big", func(z, x, y, m *big.Int) { quo.QuoRem(product.Mul(x, y), m, z) }))
	}}
}

func productTable() table {
	return table{name: "mul", title: "Products on a prepared modulus", rows: []row{
		{"64-bit residue chain", wordChain}, wordSlices(30), wordSlices(50), wordSlices(64),
		{"256-bit residue chain", fixedChain}, {"256-bit slices", fixedSlices}, bigProduct(512), bigProduct(2048),
	}}
}

func variantTable() table {
	return table{name: "variants", title: "Forced paths against the automatic choice, one exponentiation", rows: perSize([]int{40, 64, 256}, func(bits int) race {
		in := onModulus(64, odd(bits))
		var contestants []contestant
		for _, path := range []fastpath.Path{fastpath.Auto, fastpath.Float, fastpath.ShiftAdd, fastpath.Uint256, fastpath.Generic} {
			if m, err := modexp.New256(uint256.MustFromBig(in.m[0]), modexp.WithPath(path)); err == nil {
				contestants = append(contestants, in.fixed(path.String(), func(z, x, e, _ *uint256.Int) { m.Exp(z, x, e) }))
			}
		}
		return in.race(contestants...)
	})}
}
