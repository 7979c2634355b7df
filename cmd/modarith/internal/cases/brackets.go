package cases

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

var (
	// opening matches the start of a list of numbers, with any name that Python or PARI put
	// around it. A round bracket may start an expression, so there it needs a comma and a space.
	opening = regexp.MustCompile(`^\s*(?:(?:[A-Za-z.]+\()?\[[\s\[(]*(?:[-+−\d@'"]|$)|\(\s*[-+−]?\d\w*, )`)
	wrapper = regexp.MustCompile(`(?s)^[A-Za-z.]+\((\[.*\])(?:,\s*dtype=\w+)?\)$`)

	errBrackets = errors.New("the brackets do not make a list or a matrix")
)

// IsBracketed reports whether text starts as a list or a matrix in brackets does.
func IsBracketed(text string) bool {
	return text != "" && text[0]-'0' >= 10 && strings.ContainsAny(text[:min(len(text), 64)], "[(") && opening.MatchString(text)
}

// depthChange returns how many more brackets text opens than it closes.
func depthChange(text string) int {
	return strings.Count(text, "[") + strings.Count(text, "(") - strings.Count(text, "]") - strings.Count(text, ")")
}

// Brackets returns the rows of a list, which has one, or of a matrix: [[1, 2], [3, 4]],
// [[1 2] [3 4]], [(1, 2), (3, 4)] or [1, 2; 3, 4].
func Brackets(text string) ([][]string, error) {
	text = strings.TrimRight(strings.TrimSpace(text), ",;~")
	if parts := wrapper.FindStringSubmatch(text); parts != nil {
		text = parts[1]
	}
	var rows [][]string
	inner, ok := inside(text)
	for _, row := range splitOutside(inner, ";") {
		items := itemsOf(row)
		if _, nested := asRow(items[0]); !nested {
			rows = append(rows, items)
			continue
		}
		for _, item := range items {
			cells, isRow := asRow(item)
			rows, ok = append(rows, cells), ok && isRow
		}
	}
	for _, row := range rows {
		for i, cell := range row {
			row[i], ok = unquote(cell), ok && cell != "" && !strings.ContainsAny(cell, "[]")
		}
	}
	if !ok {
		return nil, errBrackets
	}
	return rows, nil
}

// inside returns text without the pair of brackets that is around all of it.
func inside(text string) (string, bool) {
	if n := len(text); n < 2 || text[0] != '[' && text[0] != '(' || text[n-1] != "])"[strings.IndexByte("[(", text[0])] {
		return "", false
	}
	inner, depth := text[1:len(text)-1], 0
	for i := range len(inner) {
		if depth += depthOf(inner[i]); depth < 0 {
			break
		}
	}
	return inner, depth == 0
}

func depthOf(c byte) int {
	switch c {
	case '[', '(':
		return 1
	case ']', ')':
		return -1
	}
	return 0
}

// asRow returns the cells of an item that is itself a list, and not an expression.
func asRow(item string) ([]string, bool) {
	inner, ok := inside(item)
	if !ok || item[0] == '(' && !strings.Contains(inner, ",") {
		return nil, false
	}
	return itemsOf(inner), true
}

// itemsOf splits at commas, or if there are none at white space. It returns at least one item.
func itemsOf(text string) []string {
	if items := splitOutside(text, ","); len(items) > 1 {
		if items[len(items)-1] == "" {
			return items[:len(items)-1]
		}
		return items
	}
	items := slices.DeleteFunc(splitOutside(text, " \t\r\n"), func(item string) bool { return item == "" })
	if len(items) == 0 {
		return []string{""}
	}
	return items
}

// splitOutside splits text at the separators that are in no brackets, and trims the parts.
func splitOutside(text, separators string) (parts []string) {
	start, depth := 0, 0
	for i := range len(text) {
		if depth += depthOf(text[i]); depth == 0 && strings.IndexByte(separators, text[i]) >= 0 {
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

// bracketedRows reads on from line until its brackets close, and returns the rows in them.
func (r *Reader) bracketedRows(line string) (rows []Row, err error) {
	first := r.lines.number
	var text strings.Builder
	for depth := 0; ; {
		line, _, _ = strings.Cut(line, "#")
		text.WriteString(line + "\n")
		if depth += depthChange(line); depth <= 0 {
			break
		}
		if line, err = r.lines.next(); errors.Is(err, io.EOF) {
			return []Row{{Line: first, Err: errors.New("a bracket is not closed")}}, nil
		} else if err != nil {
			return nil, err
		} else if text.Len()+len(line) > MaxLine {
			return nil, fmt.Errorf("line %d: the brackets hold more than the limit of %d MiB", first, MaxLine>>20)
		}
	}
	cells, err := Brackets(text.String())
	if err != nil {
		return []Row{{Line: first, Err: err}}, nil
	}
	if len(r.columns) == 1 && len(cells) == 1 { // a list of cases
		cells = slices.Collect(slices.Chunk(cells[0], 1))
	}
	for _, each := range cells {
		row := Row{Line: first, Radixes: r.radixes}
		row.Cells, row.Err = r.arrange(each, ',')
		rows = append(rows, row)
	}
	return rows, nil
}
