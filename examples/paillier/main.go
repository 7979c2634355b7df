// Command paillier adds up numbers that stay encrypted, with Paillier's scheme at 2048 bits.
// Every secret is held in the types of package consttime.
//
// It is for learning: anyone can alter a ciphertext, and nothing here proves what one holds.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/modarith/modarith/consttime"
)

func tally(out io.Writer, amounts ...uint64) error {
	k, err := generateKey(context.Background(), 1024)
	if err != nil {
		return err
	}
	total, err := k.encrypt(new(consttime.Nat))
	if err != nil {
		return err
	}
	for _, amount := range amounts {
		c, err := k.encrypt(new(consttime.Nat).SetUint64(amount))
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%d encrypts to %x...\n", amount, c.Bytes()[:8])
		total = k.add(total, c)
	}
	sum, err := k.decrypt(total)
	if err != nil {
		return err
	}
	// The sum is published here, so it may leave constant time.
	fmt.Fprintf(out, "together they make %x..., which decrypts to %v\n", total.Bytes()[:8], sum.BigVarTime())
	return nil
}

func main() {
	if err := tally(os.Stdout, 1200, 3400, 1200); err != nil {
		log.Fatal(err)
	}
}
