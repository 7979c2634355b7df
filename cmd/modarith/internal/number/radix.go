package number

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
)

// Unsupported is what RadixOf returns for an encoding that is no radix here.
const Unsupported = -1

var (
	radixWord = regexp.MustCompile(`(?i)(?:^|[\s_(\[,-])(hex|hexadecimal|0x|dec|decimal|oct|octal|bin|binary|(?:base|radix)[ _-]?\d+)(?:$|[\s_)\],.:;-])`)
	radixes   = map[string]int{
		"hex": 16, "hexadecimal": 16, "0x": 16, "16": 16, "dec": 10, "decimal": 10, "10": 10,
		"oct": 8, "octal": 8, "8": 8, "bin": 2, "binary": 2, "2": 2,
	}
)

// RadixOf splits a label such as "Modulus (hex)", "n_hex" or "modHex" into the name and the radix
// that it states, which is 0 if it states none. A label that is only a radix is its own name.
func RadixOf(label string) (name string, radix int) {
	if last := len(label) - len("xHex"); last >= 0 && unicode.IsLower(rune(label[last])) && label[last+1:] == "Hex" {
		return label[:last+1], 16
	}
	at := radixWord.FindStringSubmatchIndex(label)
	if at == nil {
		return label, 0
	}
	word := strings.ToLower(label[at[2]:at[3]])
	radix, known := radixes[word]
	if !known {
		radix = cmp.Or(radixes[strings.TrimLeft(word, "abdeirsx _-")], Unsupported)
	}
	// Without a bracket or an underscore, Oct and Dec are months, and Base2 is the second base.
	if marked := strings.ContainsAny(label, "([_"); !marked && (len(word) == 3 && radix != 16 || !known && len(word) <= len("base 2")) {
		return label, 0
	}
	if at[0] == at[2] { // as in "hex modulus"
		return strings.TrimSpace(cmp.Or(label[at[1]:], label)), radix
	}
	return strings.TrimRight(strings.TrimSuffix(label[:at[0]], " in"), " ([_-"), radix
}
