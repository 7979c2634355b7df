package main

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/modexp/evm"
)

var forks = []evm.Fork{evm.Byzantium, evm.Berlin, evm.Osaka}

func evmOperation() operation {
	return operation{
		name: "evm", category: tools, usage: "run Ethereum's MODEXP precompile on call data, and print the gas and the output",
		help: `The data and the output are hexadecimal bytes; '-' stands for none.

Example:
  modarith evm --fork berlin "$(printf '%064x' 1 1 1)03050b"`,
		columns: []cases.Column{{"HEX", "input", "data", "calldata"}}, ownLimit: true,
		flags: []cli.Flag{&cli.StringFlag{Name: "fork", OnlyOnce: true, Value: "osaka", Usage: "the rules of `FORK`: byzantium, berlin or osaka"}},
		start: func(s *session) (solver, error) {
			at := slices.IndexFunc(forks, func(f evm.Fork) bool { return strings.EqualFold(f.String(), s.cmd.String("fork")) })
			if at < 0 {
				return nil, usagef("unknown fork %q: the forks are byzantium, berlin and osaka", s.cmd.String("fork"))
			}
			fork := forks[at]
			return func(_ context.Context, in *operands) (string, error) {
				text := strings.TrimPrefix(strings.ToLower(in.unspaced(0)), "0x")
				if text == "-" {
					text = ""
				}
				input, err := hex.DecodeString(text)
				if err != nil {
					in.fail(0, fmt.Errorf("%s is not whole bytes in hexadecimal", number.Quote(text)))
				}
				if in.err != nil {
					return "", in.err
				}
				output, err := fork.Run(input)
				gas := s.number(new(big.Int).SetUint64(fork.RequiredGas(input)))
				if s.json {
					return fmt.Sprintf(`{"gas":%s,"output":"%x"}`, gas, output), err
				}
				return gas + " " + cmp.Or(hex.EncodeToString(output), "-"), err
			}, nil
		},
	}
}
