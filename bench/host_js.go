package main

import (
	"math/big"
	"syscall/js"
)

// windowedPowers is JavaScript. It takes lists of hexadecimal numbers, and returns a function that raises them all
// with windows of four bits, and one that reads a result.
const windowedPowers = `
const [x, m] = [bases, moduli].map(list => list.split(" ").map(BigInt)), e = exponents.split(" "), z = [];
function power(x, digits, m) {
	const table = [1n];
	for (let i = 1; i < 16; i++) table.push(table[i-1] * x % m);
	let z = 1n;
	for (const digit of digits.slice(2)) {
		for (let i = 0; i < 4; i++) z = z * z % m;
		if (digit != "0") z = z * table[parseInt(digit, 16)] % m;
	}
	return z;
}
return [() => x.forEach((_, i) => z[i] = power(x[i], e[i], m[i])), i => z[i].toString(16)];`

// hostExp returns the contestant that runs on JavaScript's own BigInt.
func (in inputs) hostExp() []contestant {
	list := func(xs []*big.Int) (text string) {
		for _, x := range xs {
			text += " 0x" + x.Text(16)
		}
		return text[1:]
	}
	functions := js.Global().Get("Function").New("bases", "exponents", "moduli", windowedPowers).Invoke(list(in.x), list(in.e), list(in.m))
	results := func() (all []*big.Int) {
		for i := range in.x {
			z, _ := new(big.Int).SetString(functions.Index(1).Invoke(i).String(), 16)
			all = append(all, z)
		}
		return all
	}
	return []contestant{{"BigInt", func() { functions.Index(0).Invoke() }, results}}
}
