package cases_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/internal/dev/testkit"
)

var columns = []cases.Column{{"BASE", "x"}, {"EXP", "e"}, {"MOD", "modulus", "m"}}

// read gives each row's cells, or its line and error.
func read(r io.Reader, columns []cases.Column) string {
	var rows []string
	for reader := cases.NewReader(r, cases.Format{Columns: columns}); ; {
		row, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			return strings.Join(rows, " | ")
		case err != nil:
			return err.Error()
		case row.Err != nil:
			rows = append(rows, fmt.Sprintf("line %d: %v", row.Line, row.Err))
		default:
			rows = append(rows, strings.Join(row.Cells, " "))
		}
	}
}

func TestSameAsClean(t *testing.T) {
	const clean, want = "2 -3 11\n4 5 6\n", "2 -3 11 | 4 5 6"
	texts := []string{
		clean, "2 -3 11\r\n4 5 6", "2 -3 11\r4 5 6\r", "\ufeff" + clean, "  2   -3\u00a011 \n\n\t4\t5\t\t6\t\n\x1a",
		"2,-3,11\n4, 5, 6,,\n", "2;-3;11\n;;\n4;5;6\n", "2\t-3\t11\n4 5\t6\n", ",2,-3,11\n,4,5,6\n",
		`"2","-3","11"` + "\n" + `="4",'5,"6"`, "# a comment\n2 -3 11 # so, \"too\n\"# quoted\",,\n4 5 6\n",
		"Test vectors, spring 2024\n\n" + clean, "sep=;\n2;-3;11\n4;5;6\n", "a b c\n" + clean, "```text\n" + clean + "```\n", "x y m\n" + clean,
		"Title,,\nBase,Exp,Modulus (hex)\n2,-3,11\nBase,Exp,Modulus (hex)\n4,5,6\n",
		"[[2, -3, 11], [4, 5, 6]]", "[[ 2 -3 11]\n [ 4  5  6]]\n", "[2, -3, 11; 4, 5, 6]", "\n[2 -3 11]\n\n[4  5  6]\n", "(2, -3, 11),\n(4, 5, 6)\n",
		"array([[2, -3, 11],\n       [4, 5, 6]], dtype=object)", "[\n  (2, -3, 11), # first\n  ('4', 5, 6),\n]\n", "Base (dec) Exp (base 10) Modulus\n" + clean,
		"mod base exp\n11 2 -3\n6 4 5\n", "id\tm\tnote\tx\te\n1\t11\t\t2\t-3\n2\t6\ttwo words\t4\t5\n",
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			texts = append(texts, testkit.Must(unicode.UTF16(order, mark).NewEncoder().String(clean)))
		}
	}
	for _, text := range texts {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got := read(r, columns); got != want {
				t.Errorf("%q: got %q", text, got)
			}
		}
	}
}

func TestNothingIsSkippedOrGuessed(t *testing.T) {
	for text, want := range map[string]string{
		"2 1O 7\n":                "2 1O 7",
		"two 10 7\n":              "two 10 7",
		"two three 7\n":           "two three 7",
		"2,3,#####\n":             "2 3 #####",
		"10 998,244,353\n":        "line 1: the cells are unclear: use one kind of separator, and quote a number that has any in it",
		"2\t1 009\t\n":            "line 1: the cells are unclear: use one kind of separator, and quote a number that has any in it",
		"n,e,m\n1,2,3\n":          "line 1: the header does not tell the order of the columns; name them BASE EXP MOD",
		"None,NaN,NULL\n":         "None NaN NULL",
		"ff aa bb\n":              "ff aa bb",
		"#N/A,3,5\n":              "#N/A 3 5",
		"1,\"1,000\",3\n":         "1 1,000 3",
		"2 10\n":                  "line 1: want BASE EXP MOD, but found 2 cells",
		"2,10,1,000\n":            "line 1: want BASE EXP MOD, but found 4 cells",
		"1 2 3\nA late title\n":   "1 2 3 | A late title",
		"1,\"2,3\n4 5 6":          "line 1: a quote is not closed | 4 5 6",
		"2;1,000;7\n":             `line 1: "1,000": the comma could mark thousands or a fraction; leave it out`,
		"m,e,n\n1,2,3\n":          "line 1: the header does not tell the order of the columns; name them BASE EXP MOD",
		"x,base,m\n1,2,3\n":       `line 1: the header names BASE twice, as "x" and "base"`,
		"[1, 2, 3\n":              "line 1: a bracket is not closed",
		"[[1, 2, 3], 4]\n":        "line 1: the brackets do not make a list or a matrix",
		"[1, , 3]\n":              "line 1: the brackets do not make a list or a matrix",
		"x (base64),e,m\n1,2,3\n": "line 1: the header names an encoding other than base 2, 8, 10 or 16",
		"Only a short title\n":    "there is no case: line 1 is a title, or no number",
		"id x e m\n1 2 3\n":       "line 2: found 3 cells under a header of 4",
		strings.Repeat("1", cases.MaxLine+1) + "\r\n4 5 6": "line 1: the line is over the limit of 16 MiB | 4 5 6",
	} {
		if got := read(strings.NewReader(text), columns); got != want {
			t.Errorf("%.40q: got %.100q, want %q", text, got, want)
		}
	}
	if got := read(strings.NewReader("seven\n7\n"), []cases.Column{{"N"}}); got != "seven | 7" {
		t.Errorf("a lone word: got %q", got)
	}
}

// FuzzReader checks that any text ends, and that a row has an error or a cell for each column.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a (hex),b,m\n1,2,3", "c n d\n1 2 3", "[[1, 2, 3],\n (4, 5, 6)]", "[1 2 3; 4 5 6]", "d = 5\n", ",x;e;m\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		reader := cases.NewReader(strings.NewReader(text), cases.Format{Columns: columns, Schemes: []cases.Scheme{{"c m", "d e", "n"}}})
		for range 2*len(text) + 1 {
			row, err := reader.Next()
			if err != nil {
				return
			} else if row.Err == nil && (len(row.Cells) != len(columns) || row.Radixes != nil && len(row.Radixes) != len(columns)) {
				t.Fatalf("%q: got %+v", text, row)
			}
		}
		t.Fatalf("%q has more rows than it could", text)
	})
}
