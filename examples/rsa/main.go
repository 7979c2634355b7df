// Command rsa is textbook RSA, for learning. It has no padding, so it is not safe
// for real messages: use crypto/rsa for those.
//
//	rsa                                   a tour, with classroom numbers and at 2048 bits
//	rsa encrypt|decrypt|sign KEY.pem      one raw block, from standard input to standard output
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
)

func main() {
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "rsa:", err)
		os.Exit(1)
	}
}

func run(args []string, in io.Reader, out io.Writer) error {
	if len(args) == 0 {
		return tour(out)
	}
	operation := map[string]func(*key, []byte) ([]byte, error){
		"encrypt": (*key).encrypt, "decrypt": (*key).decrypt, "sign": (*key).sign,
	}[args[0]]
	if operation == nil || len(args) != 2 {
		return errors.New("usage: rsa [encrypt|decrypt|sign KEY.pem]")
	}
	text, err := os.ReadFile(args[1])
	if err != nil {
		return err
	}
	k, err := parseKey(text)
	if err != nil {
		return err
	}
	block, err := io.ReadAll(io.LimitReader(in, int64(len(k.n))+1))
	if err != nil {
		return err
	}
	if block, err = operation(k, block); err != nil {
		return err
	}
	_, err = out.Write(block)
	return err
}

func tour(out io.Writer) error {
	classroom, errSmall := newKey(number(17), number(61), number(53))
	large, errLarge := generateKey(context.Background(), 2048)
	if err := errors.Join(errSmall, errLarge); err != nil {
		return err
	}
	fmt.Fprintln(out, "Textbook RSA is for learning: without padding it is not safe.")
	for _, k := range []*key{classroom, large} {
		message := big.NewInt(65).FillBytes(make([]byte, len(k.n)))
		ciphertext, errEncrypt := k.encrypt(message)
		decrypted, errDecrypt := k.decrypt(ciphertext)
		signature, errSign := k.sign(message)
		if err := errors.Join(errEncrypt, errDecrypt, errSign); err != nil {
			return err
		}
		fmt.Fprintf(out, "\nn = %s, e = %s\n", show(k.n), show(k.e.Bytes()))
		fmt.Fprintf(out, "%s encrypts to %s, which decrypts to %s\n", show(message), show(ciphertext), show(decrypted))
		fmt.Fprintf(out, "its signature is %s, which verifies: %v\n", show(signature), k.verify(message, signature))
	}
	return nil
}

func show(b []byte) string {
	text := new(big.Int).SetBytes(b).String()
	if len(text) > 20 {
		return fmt.Sprintf("%s... (%d digits)", text[:12], len(text))
	}
	return text
}
