package keys

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// addJSON takes an object, or the same as Python prints it. The numbers of an object inside it are
// named by their path, as in key.n, and also by its last part.
func (f *File) addJSON(text string) error {
	if !json.Valid([]byte(text)) {
		text = strings.ReplaceAll(text, "'", `"`)
	}
	if !json.Valid([]byte(text)) { // which also bounds the nesting
		return errors.New("it starts as JSON does, but is not valid")
	}
	// Tokens, unlike a map, show a name that is given twice.
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	f.addValue(decoder, "")
	return nil
}

// maxName bounds the names that are kept.
const maxName = 80

// addValue reads the next value, which is valid. It returns a number or a string as text, and
// adds the members of anything else.
func (f *File) addValue(decoder *json.Decoder, path string) (text string, isString bool) {
	token, _ := decoder.Token()
	switch token := token.(type) {
	case json.Number:
		return token.String(), false
	case string:
		return token, true
	case json.Delim:
		var members []member
		for i := 0; decoder.More(); i++ {
			m := member{name: fmt.Sprint(i)}
			if token == '{' {
				key, _ := decoder.Token()
				m.name = fmt.Sprint(key)
			}
			inner := path + m.name
			if m.text, m.isString = f.addValue(decoder, inner[:min(len(inner), maxName)]+"."); m.text != "" && len(inner) < maxName {
				members = append(members, m)
			}
		}
		_, _ = decoder.Token() // the closing bracket
		f.skip(f.addMembers(members, path))
	}
	return "", false
}

type member struct {
	name, text string
	isString   bool
}

var jwkNames = strings.Fields("n e d p q dp dq qi")

// addMembers takes those of one object, which is a JWK if it has a "kty".
func (f *File) addMembers(members []member, path string) error {
	kind := slices.IndexFunc(members, func(m member) bool { return m.name == "kty" })
	if kind >= 0 && members[kind].text != "RSA" {
		return otherKind("a JWK of the type " + number.Quote(members[kind].text))
	}
	for _, m := range members {
		name, radix := number.RadixOf(m.name)
		e := Entry{Name: path + name, Alias: usualName(name), text: m.text, radix: radix}
		if path != "" && strings.Trim(name, "0123456789") != "" {
			e.Alias = cmp.Or(e.Alias, name)
		}
		switch {
		case !m.isString:
			e.radix = 10
		case kind >= 0 && slices.Contains(jwkNames, name):
			bytes, err := base64.RawURLEncoding.DecodeString(strings.NewReplacer("+", "-", "/", "_", "=", "").Replace(m.text))
			if err != nil {
				return errDamaged
			}
			e.value = new(big.Int).SetBytes(bytes)
		case strings.Contains(m.text, "-----BEGIN "):
			f.addPEM(m.text)
			continue
		case kind >= 0 || !mayBeNumber(m.text):
			continue
		}
		f.Entries = append(f.Entries, e)
	}
	return nil
}
