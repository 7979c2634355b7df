package main

import (
	"fmt"
	"math/big"
	"text/tabwriter"

	"github.com/modarith/modarith/modexp"
)

// printSteps explains x^e, where short is e after any reduction.
func (s *session) printSteps(m *modexp.Modulus, x, e, short *big.Int) error {
	const shown = 8 // steps at each end of a long exponent
	base := new(big.Int)
	m.Reduce(base, x)
	fmt.Fprintf(s.out, "path: %v\n", m.Plan().Exp(base.BitLen(), short.BitLen()))
	if m.Plan().Square() {
		fmt.Fprintln(s.out, "modulus: its odd part is a square, so long powers work on two numbers of half the size")
	}
	if short.Cmp(e) == 0 {
		fmt.Fprintln(s.out, "exponent: not reduced")
	} else {
		fmt.Fprintf(s.out, "exponent: %s acts as %s for every base, given the factors of the modulus\n", s.brief(e), s.brief(short))
	}
	if short.Sign() < 0 {
		if err := m.Inverse(base, base); err != nil {
			return err
		}
		fmt.Fprintf(s.out, "base: %s, the inverse of %s, as the exponent is negative\n", s.brief(base), s.brief(x))
	} else {
		fmt.Fprintf(s.out, "base: %s\n", s.brief(base))
	}
	fmt.Fprintln(s.out, "square-and-multiply from the top bit (the path gets there with fewer or faster steps):")

	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "step\tbit\toperation\texponent\tvalue")
	whole, value := new(big.Int).Abs(short), new(big.Int)
	steps := whole.BitLen()
	for step := 0; step <= steps; step++ {
		if step == shown+1 && steps > 3*shown {
			fmt.Fprintln(table, "...\t\t\t\t")
			step = steps - shown + 1
		}
		prefix := new(big.Int).Rsh(whole, uint(steps-step))
		if err := m.Exp(value, base, prefix); err != nil {
			return err
		}
		bit, what := fmt.Sprint(prefix.Bit(0)), []string{"square", "square, multiply"}[prefix.Bit(0)]
		if step == 0 {
			bit, what = "", "start"
		}
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%s\n", step, bit, what, s.brief(prefix), s.brief(value))
	}
	return table.Flush()
}

// brief shortens a long number to its ends and its length.
func (s *session) brief(x *big.Int) string {
	if x.BitLen() <= 128 {
		return s.number(x)
	}
	text := fmt.Sprintf("%#x", x)
	return fmt.Sprintf("%s...%s (%d bits)", text[:10], text[len(text)-8:], x.BitLen())
}
