package main

import (
	"context"
	"math/big"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
)

func expOperation() operation {
	return operation{
		name: "exp", category: arithmetic, usage: "raise to a power: BASE^EXP mod MOD",
		help:    "A negative exponent raises the inverse.\n\nExample:\n  modarith exp 2 1e18 2^255-19",
		columns: []cases.Column{{"BASE", "x", "g", "a"}, {"EXP", "exponent", "e", "power"}, modulusColumn},
		flags:   pathFlags(),
		start: func(s *session) (solver, error) {
			p, err := newPreparer(s)
			return func(_ context.Context, in *operands) (string, error) {
				m, x, e, z := in.modulus(2), in.integer(0), in.integer(1), new(big.Int)
				if in.err != nil {
					return "", in.err
				}
				prepared, err := p.prepare(m)
				if err != nil {
					return "", err
				}
				return s.result(z, prepared.Exp(z, x, e))
			}, err
		},
	}
}
