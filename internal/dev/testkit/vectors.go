// Package testkit is what the tests of several packages share: known answers,
// oracles, and memory that ends at a guard page. Only tests import it.
package testkit

import (
	_ "embed"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

//go:embed cases.txt
var cases string

//go:embed hard-cases.txt
var hardCases string

// A Row is one known answer: its operands, then its result.
type Row struct {
	Where   string
	Fields  []string
	Comment string // the last before it
}

// Int returns a field, or nil if it is a word such as "error". A negative i
// counts from the end.
func (r Row) Int(i int) *big.Int {
	if i < 0 {
		i += len(r.Fields)
	}
	x, _ := new(big.Int).SetString(r.Fields[i], 0)
	return x
}

// Ints returns the fields from i up to j.
func (r Row) Ints(i, j int) []*big.Int {
	var xs []*big.Int
	for ; i < j; i++ {
		xs = append(xs, r.Int(i))
	}
	return xs
}

func parse(name, text string) (rows []Row) {
	var comment string
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, "#") {
			comment = line
		} else if fields := strings.Fields(line); len(fields) > 0 {
			rows = append(rows, Row{fmt.Sprintf("%s:%d", name, i+1), fields, comment})
		}
	}
	return rows
}

// Commands returns every line of cases.txt: a command, its operands, "=>" and
// its output.
func Commands() []Row { return parse("cases.txt", cases) }

// HardCommands is Commands for hard-cases.txt.
func HardCommands() []Row { return parse("hard-cases.txt", hardCases) }

// Cases returns the operands and results of one command in cases.txt.
func Cases(t testing.TB, command string) (rows []Row) {
	t.Helper()
	for _, r := range Commands() {
		if r.Fields[0] == command {
			r.Fields = strings.Fields(strings.Replace(strings.Join(r.Fields[1:], " "), "=>", "", 1))
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		t.Fatalf("cases.txt has no %s", command)
	}
	return rows
}

// Vectors returns the rows of the public vectors whose file names match pattern.
// They are kept beside the checkout, in ../shared/vectors. Without them the test
// is skipped, or fails if CI is set.
func Vectors(t testing.TB, pattern string) (rows []Row) {
	t.Helper()
	_, self, _, _ := runtime.Caller(0)
	files, _ := filepath.Glob(filepath.Join(filepath.Dir(self), "../../../../shared/vectors", pattern+".txt"))
	if len(files) == 0 {
		if os.Getenv("CI") != "" {
			t.Fatalf("no vectors %s.txt in ../shared/vectors, and CI is set", pattern)
		}
		t.Skipf("no vectors %s.txt in ../shared/vectors", pattern)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, parse(filepath.Base(file), string(text))...)
	}
	return rows
}

// KnownAnswers runs check on the rows of cases.txt and of the vectors for op.
func KnownAnswers(t *testing.T, op string, check func(*testing.T, Row)) {
	t.Helper()
	t.Run("cases", func(t *testing.T) {
		for _, r := range Cases(t, op) {
			check(t, r)
		}
	})
	t.Run("vectors", func(t *testing.T) {
		for _, r := range Vectors(t, op+".*") {
			check(t, r)
		}
	})
}
