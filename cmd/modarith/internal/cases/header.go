package cases

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// preamble reports whether a row before the first case is a header or a title.
// A row that may be a mistyped case is neither.
func (r *Reader) preamble(row Row, line string) (skip bool, err error) {
	if strings.HasPrefix(row.Cells[0], "sep=") && len(row.Cells[0]) <= len("sep=;") {
		return true, nil
	}
	if mayBeHeader(row.Cells) {
		if skip, err := r.useHeader(row.Cells); skip || err != nil {
			if skip && r.order == nil {
				r.note(row.Line, "the header does not name every column; taking them as "+Names(r.columns))
			}
			return skip, err
		}
	}
	if r.isTitle(line) {
		r.note(row.Line, "skipped as a title: "+number.Quote(line))
		return true, nil
	}
	r.started = true
	return false, nil
}

func isNumber(cell string) bool {
	_, err := number.Parse(cell, 64)
	return err == nil || errors.Is(err, number.ErrTooLarge)
}

// mayBeHeader reports whether no cell is a number, or starts as one does.
func mayBeHeader(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		first, _ := utf8.DecodeRuneInString(cell)
		return cell != "" && !unicode.IsLetter(first) || isNumber(cell)
	})
}

// column returns the index of the column that a header's cell names, or -1. The
// name may have a remark, as in "Modulus (hex)".
func (r *Reader) column(cell string) int {
	name, _, _ := strings.Cut(cell, "(")
	name = strings.Trim(name, " :")
	return slices.IndexFunc(r.columns, func(c Column) bool {
		return slices.ContainsFunc(c, func(known string) bool { return strings.EqualFold(known, name) })
	})
}

// useHeader takes cells for the header if they name any column. One that names
// them all sets their order; any other must agree with the usual order.
func (r *Reader) useHeader(cells []string) (bool, error) {
	order, named, usual := slices.Repeat([]int{-1}, len(r.columns)), 0, true
	margin := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	for at, cell := range cells {
		if c := r.column(cell); c >= 0 {
			if order[c] >= 0 {
				return false, fmt.Errorf("the header names %s twice, as %q and %q", r.columns[c][0], cells[order[c]], cell)
			}
			order[c], named, usual = at, named+1, usual && at-margin == c
		}
	}
	fits := len(cells)-margin == len(r.columns)
	// In RSA, n is the modulus and m the message.
	rsa := fits && len(r.columns) > 1 && strings.EqualFold(cells[margin], "n") && r.column("n") < 0
	switch {
	case named == 0 && !rsa || !fits && named == 1 && len(r.columns) > 1:
		return false, nil
	case named == len(r.columns):
		r.order = order
	case !fits || !usual || rsa:
		return false, fmt.Errorf("the header does not tell the order of the columns; name them %s", Names(r.columns))
	}
	r.started, r.header = true, cells
	return true, nil
}

// missingValue matches what programs write in place of a number.
var missingValue = regexp.MustCompile(`^(?i:none|null|nil|nan|n/?a|<na>|undefined|-?inf(inity)?|error)$`)

// isTitle reports whether line is mostly words. A word has only letters and
// punctuation, and could not be hexadecimal.
func (r *Reader) isTitle(line string) bool {
	tokens := strings.FieldsFunc(line, func(c rune) bool { return blank(c) || strings.ContainsRune(`,;"`, c) })
	var words, numbers int
	for _, token := range tokens {
		switch {
		case strings.ContainsFunc(token, unicode.IsDigit) || isNumber(token) || missingValue.MatchString(token) ||
			len(token) > 1 && strings.Trim(token, "abcdefABCDEF:") == "":
			numbers++
		case strings.ContainsFunc(token, unicode.IsLetter):
			words++
		}
	}
	if len(tokens) == len(r.columns) && (numbers > 0 || len(tokens) == 1) {
		return false
	}
	return words > numbers || words > 0 && words == numbers && mayBeHeader(tokens[:1]) && len(r.columns) > 1
}
