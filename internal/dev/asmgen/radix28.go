package main

import (
	"fmt"
	"strings"
)

// radix28Columns returns the Go statements of a Montgomery product on n digits of 28 bits.
func radix28Columns(n int, square bool) string {
	var code strings.Builder
	code.WriteString("var sum uint64\n")
	for c := range 2*n - 1 {
		var products, cross, multiples []string
		for i := max(0, c-n+1); i <= min(c, n-1); i++ {
			switch j := c - i; {
			case !square:
				products = append(products, fmt.Sprintf("mul(x[%d], y[%d])", i, j))
			case i == j:
				products = append(products, fmt.Sprintf("mul(x[%d], x[%d])", i, j))
			case i < j:
				cross = append(cross, fmt.Sprintf("mul(x[%d], x[%d])", i, j))
			}
			if i < c {
				multiples = append(multiples, fmt.Sprintf("mul(q%d, m[%d])", i, c-i))
			}
		}
		if cross != nil {
			products = append(products, "2*("+strings.Join(cross, " + ")+")")
		}
		for _, terms := range [][]string{products, multiples} {
			if terms != nil {
				fmt.Fprintf(&code, "sum += %s\n", strings.Join(terms, " + "))
			}
		}
		if c < n {
			fmt.Fprintf(&code, "q%d := mul(sum, k) & digitMask\nsum = (sum + mul(q%[1]d, m[0])) >> DigitBits\n", c)
		} else {
			fmt.Fprintf(&code, "z[%d], sum = sum&digitMask, sum>>DigitBits\n", c-n)
		}
	}
	fmt.Fprintf(&code, "z[%d] = sum\n", n-1)
	return code.String()
}
