package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

func factorsFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "factors", OnlyOnce: true, Usage: usage}
}

// givenPrimes returns those of --factors, or nil.
func (s *session) givenPrimes() ([]*big.Int, error) {
	if !s.cmd.IsSet("factors") {
		return nil, nil
	}
	primes, err := parseFactors(s.cmd.String("factors"), s.maxBits)
	if err != nil {
		return nil, usagef("--factors: %w", err)
	}
	return primes, nil
}

// parseFactors reads primes and their powers between commas or spaces. An item
// with a sign in it, such as 3*2^30+1, is one prime; any other may be a product.
func parseFactors(text string, maxBits int) (primes []*big.Int, err error) {
	items := strings.FieldsFunc(strings.ReplaceAll(text, "**", "^"), func(r rune) bool { return r == ',' || r == ' ' })
	for _, item := range items {
		terms, isSum := []string{item}, strings.ContainsAny(item, "+-−(")
		if !isSum {
			terms = strings.FieldsFunc(item, func(r rune) bool { return r == '*' })
		}
		for _, term := range terms {
			count := 1
			if at := strings.LastIndexByte(term, '^'); at > 0 && (!isSum || term[at-1] == ')') {
				if n, err := strconv.Atoi(term[at+1:]); err == nil && n >= 0 {
					term, count = term[:at], n
				}
			}
			p, err := number.Parse(term, maxBits)
			if err != nil {
				return nil, err
			}
			if count > maxBits-len(primes) {
				return nil, fmt.Errorf("the product is over the limit of %d bits", maxBits)
			}
			primes = append(primes, slices.Repeat([]*big.Int{p}, count)...)
		}
	}
	if primes == nil {
		return nil, errors.New("there are no primes")
	}
	return primes, nil
}
