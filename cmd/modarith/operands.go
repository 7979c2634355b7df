package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"
	"strings"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// operands reads the numbers of one case. After the first error, which it keeps,
// every number reads as 1.
type operands struct {
	*session
	row     cases.Row // its line is 0 on the command line
	columns []cases.Column
	err     error
}

// arguments returns the operands on the command line, which must be as many as
// there are names.
func (s *session) arguments(names ...string) (*operands, error) {
	in := &operands{session: s, row: cases.Row{Cells: s.cmd.Args().Slice()}}
	for _, name := range names {
		in.columns = append(in.columns, cases.Column{name})
	}
	if in.count() != len(names) {
		return nil, usagef("%s takes %s, but got %d operands", s.cmd.Name, cmp.Or(cases.Names(in.columns), "no operands"), in.count())
	}
	return in, nil
}

func (in *operands) count() int { return len(in.row.Cells) }

func (in *operands) fail(i int, err error) {
	name := fmt.Sprint("operand ", i+1)
	if i < len(in.columns) {
		name = in.columns[i][0]
	}
	in.err = cmp.Or(in.err, fmt.Errorf("%s: %w", name, err))
}

// text returns operand i, or the contents of the file that it names.
func (in *operands) text(i int) string {
	cell := in.row.Cells[i]
	path, isFile := strings.CutPrefix(cell, "@")
	if !isFile {
		return cell
	}
	// A file of cases may come from anyone, so it gets to name no other file.
	err := errors.New("@FILE works only on the command line")
	if in.row.Line == 0 {
		cell, err = inTime(in.session, func() (string, error) { return readWrapped(path) })
		in.row.Cells[i] = strings.Replace(cell, "@", " @", 1) // a pipe can be read only once
	}
	if err != nil {
		in.fail(i, err)
	}
	return cell
}

// shortList matches a first line that is too short to have been wrapped.
var shortList = regexp.MustCompile(`^\d{1,7}\s*\n\s*\d`)

// readWrapped returns a file without its white space, and without the
// backslashes with which bc ends a line.
func readWrapped(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(cases.Decode(file), cases.MaxLine+1))
	if len(text) > cases.MaxLine {
		return "", fmt.Errorf("%s is over the limit of %d MiB", path, cases.MaxLine>>20)
	}
	content := strings.TrimSpace(strings.TrimPrefix(string(text), "\ufeff"))
	if shortList.MatchString(content) {
		return "", fmt.Errorf("%s looks like a list, not one wrapped number; --file reads a list", path)
	}
	var joined strings.Builder
	for part := range strings.FieldsSeq(content) {
		joined.WriteString(strings.TrimSuffix(part, `\`))
	}
	return joined.String(), err
}

func (in *operands) parse(i, maxBits int, hint string) *big.Int {
	if text := in.text(i); in.err == nil {
		x, err := number.Parse(text, maxBits)
		if err == nil {
			return x
		}
		if errors.Is(err, number.ErrTooLarge) {
			err = fmt.Errorf("%w%s", err, hint)
		}
		in.fail(i, err)
	}
	return big.NewInt(1)
}

// integer returns operand i.
func (in *operands) integer(i int) *big.Int { return in.parse(i, number.MaxBits, "") }

// modulus returns operand i, under the limit for a number that work is done
// modulo. Read it first: it is the quickest to refuse.
func (in *operands) modulus(i int) *big.Int { return in.parse(i, in.maxBits, "; --max-bits raises it") }

// integers returns operands i up to j.
func (in *operands) integers(i, j int) (xs []*big.Int) {
	for ; i < j; i++ {
		xs = append(xs, in.integer(i))
	}
	return xs
}

// small returns operand i, which must be from 0 to limit.
func (in *operands) small(i int, limit uint64) uint64 {
	x := in.integer(i)
	if !x.IsUint64() || x.Uint64() > limit {
		in.fail(i, fmt.Errorf("must be from 0 to %d", limit))
		return 1
	}
	return x.Uint64()
}
