package number

import (
	"cmp"
	"regexp"
	"strings"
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

// RadixOf splits a label such as "Modulus (hex)" or "n_hex" into the name and the radix that it
// states, which is 0 if it states none.
func RadixOf(label string) (name string, radix int) {
	at := radixWord.FindStringSubmatchIndex(label)
	if at == nil {
		return label, 0
	}
	word := strings.ToLower(label[at[2]:at[3]])
	radix, known := radixes[word]
	if digits := strings.TrimLeft(word, "abdeirsx _-"); !known {
		// Base1 and Base2 are more likely two bases of powers.
		if radix = radixes[digits]; len(digits) == 1 && at[0] == at[2] {
			return label, 0
		} else if radix == 0 {
			radix = Unsupported
		}
	}
	if at[0] == at[2] { // as in "hex modulus"
		return strings.TrimSpace(cmp.Or(label[at[1]:], label)), radix
	}
	return strings.TrimRight(strings.TrimSuffix(label[:at[0]], " in"), " ([_-"), radix
}
