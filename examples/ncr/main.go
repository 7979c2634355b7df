// Command ncr builds a table of factorials modulo a prime, and counts with it.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/modarith/modarith/binomial"
)

func run(out io.Writer) error {
	const p = 1_000_000_007
	table, err := binomial.NewTable64(context.Background(), 2_000_000, p)
	if err != nil {
		return err
	}
	report := func(question string) func(uint64, error) {
		return func(answer uint64, err error) {
			if err != nil {
				fmt.Fprintf(out, "%s: %v\n", question, err)
			} else {
				fmt.Fprintf(out, "%s: %d\n", question, answer)
			}
		}
	}
	report("hands of 5 cards")(table.Choose(52, 5))
	report("podiums from 10 runners")(table.Permute(10, 3))
	report("anagrams of MISSISSIPPI")(table.Multinomial(1, 4, 4, 2))
	report("binary trees of 15 nodes")(table.Catalan(15))
	report("paths across a grid of a million by a million, mod p")(table.Choose(2_000_000, 1_000_000))
	report("a query past the table")(table.Choose(3_000_000, 2))
	return nil
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
