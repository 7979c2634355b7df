package main

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/modarith/modarith/modexp/evm"
)

// evmVectors are go-ethereum's cases, which are kept beside the checkout.
const evmVectors = "../../shared/vectors/evm.geth-eip7883.txt"

// runOnMathBig is the precompile as a client on math/big has it.
func runOnMathBig(input []byte) []byte {
	take := func(n int) *big.Int {
		field := input[:min(n, len(input))]
		input = input[len(field):]
		if len(field) < n {
			field = append(slices.Clone(field), make([]byte, n-len(field))...)
		}
		return fromBytes(field)
	}
	baseLen, expLen, modLen := int(take(32).Int64()), int(take(32).Int64()), int(take(32).Int64())
	x, e, m := take(baseLen), take(expLen), take(modLen)
	if m.Sign() == 0 {
		return make([]byte, modLen)
	}
	return x.Exp(x, e, m).FillBytes(make([]byte, modLen))
}

func evmTable() table {
	t := table{name: "evm", title: "The Ethereum precompile, on go-ethereum's cases"}
	text, err := os.ReadFile(evmVectors)
	if err != nil {
		t.title += " (" + evmVectors + " is missing)"
	}
	var name string
	gas := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if fields[0] == "#" {
			name = fields[len(fields)-1]
			continue
		}
		input, _ := hex.DecodeString(fields[0]) // "-" is none
		if _, err := evm.Osaka.Run(input); err != nil {
			continue
		}
		gas[name] = float64(evm.Osaka.RequiredGas(input))
		t.rows = append(t.rows, row{name, func() race {
			const repeats = 16
			return race{repeats, []contestant{
				each(us, repeats, fromBytes, func(z *[]byte, _ int) { *z = must(evm.Osaka.Run(input)) }),
				each("math/big", repeats, fromBytes, func(z *[]byte, _ int) { *z = runOnMathBig(input) }),
			}}
		}})
	}
	t.summary = func(results []result) string {
		logs, least, worst := 0.0, math.Inf(1), [2]float64{math.Inf(1), math.Inf(1)}
		for _, r := range results {
			logs, least = logs+math.Log(r.ratio("math/big")), min(least, r.ratio("math/big"))
			for i, ns := range r.times {
				worst[i] = min(worst[i], gas[r.label]/ns*1e3)
			}
		}
		return fmt.Sprintf("Geometric mean %.2f, least %.2f. Worst Mgas/s under Osaka: modarith %.0f, math/big %.0f.",
			math.Exp(logs/float64(len(results))), least, worst[0], worst[1])
	}
	return t
}
