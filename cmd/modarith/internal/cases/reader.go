// Package cases reads files that hold one case a line, as people and
// spreadsheets write them.
package cases

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A Column is an operand: its name, then other names that a header may use.
type Column []string

// A Row is one case, or the reason why a line is none.
type Row struct {
	Line  int
	Cells []string
	Err   error
}

// A Reader returns the rows of a file, without its comments, title and header.
type Reader struct {
	// Note, if set, is told of each guess that could be wrong.
	Note func(line int, text string)

	lines   lines
	columns []Column // nil if rows may have any length
	started bool     // a header or a row has been seen
	header  []string
	order   []int // where the header puts each column, if it names them all
}

// A Format says what rows look like.
type Format struct {
	Columns  []Column // none if rows may have any length
	Keywords bool     // rows start with words, so there is no title or header
}

// NewReader reads rows from r.
func NewReader(r io.Reader, format Format) *Reader {
	return &Reader{lines: lines{in: Decode(r)}, columns: format.Columns, started: format.Keywords}
}

// Next returns the next row. An error ends the file; at its end, that is io.EOF.
func (r *Reader) Next() (Row, error) {
	for {
		line, err := r.lines.next()
		row := Row{Line: r.lines.number}
		if errors.Is(err, errLongLine) {
			row.Err = err
			return row, nil
		} else if err != nil {
			return row, err
		}
		var delimiter byte
		if row.Cells, delimiter, row.Err = r.cells(line); row.Err != nil {
			return row, nil
		}
		if r.started && len(r.columns) == 1 && strings.HasPrefix(line, "###") && strings.Trim(line, "#") == "" {
			r.note(row.Line, "skipped as a comment, though it may be a cell that was too narrow")
		}
		if len(row.Cells) == 0 || strings.HasPrefix(row.Cells[0], "#") && !spreadsheetError.MatchString(strings.Join(row.Cells, ",")) ||
			strings.HasPrefix(row.Cells[0], "```") || slices.Equal(row.Cells, r.header) {
			continue
		}
		if !r.started {
			if skip, err := r.preamble(row, line); err != nil {
				return row, fmt.Errorf("line %d: %w", row.Line, err)
			} else if skip {
				continue
			}
		}
		if row.Cells, row.Err = r.arrange(row.Cells, delimiter); delimiter == ',' && r.order == nil && strings.Contains(line, " ") && twoInACell.MatchString(line) {
			row.Err = errMixed
		}
		return row, nil
	}
}

func (r *Reader) note(line int, text string) {
	if r.Note != nil {
		r.Note(line, text)
	}
}

var (
	errMixed = errors.New("the cells are unclear: use one kind of separator, and quote a number that has any in it")

	twoInACell      = regexp.MustCompile(`^(?:[^"#]|"[^"]*")*?\d +[+−-]?\d`) // outside quotes and comments
	spacedThousands = regexp.MustCompile(`^[+−-]?\d{1,3}( \d{3})+$`)
)

func (r *Reader) cells(line string) ([]string, byte, error) {
	text, delimiter, err := survey(strings.TrimLeftFunc(line, func(c rune) bool { return c != '\t' && blank(c) }))
	cells := split(text, delimiter)
	if delimiter == '\t' && len(r.header) <= len(r.columns) && (r.started || !mayBeHeader(cells)) &&
		(len(cells) != len(r.columns) || slices.Contains(cells, "")) {
		if slices.ContainsFunc(cells, spacedThousands.MatchString) {
			err = errMixed
		}
		cells = split(text, ' ') // the tabs only align
	}
	return cells, delimiter, err
}

// decimalComma matches what is a fraction where semicolons separate the cells.
var decimalComma = regexp.MustCompile(`^[+−-]?\d{1,3},\d{3}$`)

// arrange returns the operands among the cells, in the order of the columns.
func (r *Reader) arrange(cells []string, delimiter byte) ([]string, error) {
	if r.order != nil {
		// Between spaces, a missing cell leaves no gap to tell which it is.
		if len(cells) > len(r.header) || delimiter == ' ' && len(cells) < len(r.header) {
			return nil, fmt.Errorf("found %d cells under a header of %d", len(cells), len(r.header))
		}
		operands := make([]string, len(r.order))
		for i, at := range r.order {
			if at < len(cells) {
				operands[i] = cells[at]
			}
		}
		cells = operands
	}
	for len(cells) > len(r.columns) && cells[0] == "" {
		cells = cells[1:]
	}
	if r.columns != nil && len(cells) != len(r.columns) {
		return nil, fmt.Errorf("want %s, but found %d cells", Names(r.columns), len(cells))
	}
	for _, cell := range cells {
		if delimiter == ';' && len(cell) < 12 && decimalComma.MatchString(cell) {
			return nil, fmt.Errorf("%q: the comma could mark thousands or a fraction; leave it out", cell)
		}
	}
	return cells, nil
}

// Names returns the columns' names, with spaces between them.
func Names(columns []Column) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c[0]
	}
	return strings.Join(names, " ")
}
