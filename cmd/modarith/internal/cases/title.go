package cases

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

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

const useNames = `@FILE:NAME takes one number from such a file, and "modarith show FILE" lists them`

var assignment = regexp.MustCompile(`^\s*"?([A-Za-z_][\w ]*?)"?\s*(?:=|:\s)\s*"?[-+]?(?:\d|[[:xdigit:]]{8})`)

// assignedName returns the name in a line such as "d = 2753", whose value no message may quote.
func assignedName(line string) (name string, found bool) {
	if strings.ContainsAny(line, "=:") {
		if parts := assignment.FindStringSubmatch(line); parts != nil {
			return parts[1], true
		}
	}
	return "", false
}

// keyStart reports whether a line starts a key in PEM, in JSON, or as OpenSSL prints it.
func keyStart(line string) bool {
	return line == "{" || strings.HasPrefix(line, `{"`) || strings.HasPrefix(line, "-----BEGIN ") || strings.Contains(line[:min(len(line), 20)], "Private-Key: (")
}

// skipTitle says all that may have been lost with a title.
func (r *Reader) skipTitle(row Row, line string) {
	name, named := assignedName(line)
	if r.title = fmt.Errorf("there is no case: line %d is a title, or no number", row.Line); named {
		line, r.title = name+" = …", fmt.Errorf("there is no case, only named numbers; %s", useNames)
	}
	note := "skipped as a title: " + number.Quote(line)
	if _, radix := number.RadixOf(line); radix == 16 && !named && r.radixes == nil {
		note += "; numbers without 0x are hexadecimal only with --hex-input"
	}
	r.note(row.Line, note)
}
