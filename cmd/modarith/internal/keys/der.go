package keys

import (
	"cmp"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/modarith/modarith/compat"
)

// A node is an ASN.1 value.
type node asn1.RawValue

func parseDER(der []byte) (node, error) {
	var raw asn1.RawValue
	if _, err := asn1.Unmarshal(der, &raw); err != nil {
		return node{}, errDamaged // its own message may hold bytes of the key
	}
	return node(raw), nil
}

func (n node) is(tag int) bool  { return n.Class == asn1.ClassUniversal && n.Tag == tag }
func (n node) isSequence() bool { return n.is(asn1.TagSequence) }

// children returns the members of a sequence, or nil if it is none, or damaged.
func (n node) children() (members []node) {
	for rest := n.Bytes; n.isSequence() && len(rest) > 0; {
		member, err := parseDER(rest)
		if err != nil {
			return nil
		}
		members, rest = append(members, member), rest[len(member.FullBytes):]
	}
	return members
}

// integers returns those at the start of nodes. No number of a key is negative, so it takes one
// that lacks its leading zero, or has too many, as it was meant.
func integers(nodes ...node) (values []*big.Int) {
	for i := 0; i < len(nodes) && nodes[i].is(asn1.TagInteger); i++ {
		values = append(values, new(big.Int).SetBytes(nodes[i].Bytes))
	}
	return values
}

// shaped reports whether nodes start with those tags.
func shaped(nodes []node, tags ...int) bool {
	return len(nodes) >= len(tags) && slices.EqualFunc(nodes[:len(tags)], tags, node.is)
}

// isPublicKeyInfo reports whether nodes are an algorithm and a key.
func isPublicKeyInfo(nodes []node) bool {
	return shaped(nodes, asn1.TagSequence, asn1.TagBitString) && shaped(nodes[0].children(), asn1.TagOID)
}

const rsaPrivateNames = "- n e d p q dp dq qinv"

// layouts has the names in the kinds of PEM that are just a sequence of numbers.
var layouts = map[string]string{
	"RSA PUBLIC KEY": "n e", "DSA PRIVATE KEY": "- p q g y x", "DSA PARAMETERS": "p q g", "DH PARAMETERS": "p g", "X9.42 DH PARAMETERS": "p g q",
}

// addDER takes any structure that holds a key. label is that of its PEM, or "".
func (f *File) addDER(root node, label string) error {
	members := root.children()
	values := integers(members...)
	switch {
	case isPublicKeyInfo(members):
		return f.addWrapped(members[0], members[1].Bytes[min(1, len(members[1].Bytes)):], false)
	case shaped(members, asn1.TagInteger, asn1.TagSequence, asn1.TagOctetString): // PKCS #8
		return f.addWrapped(members[1], members[2].Bytes, true)
	case shaped(members, asn1.TagSequence, asn1.TagOctetString), shaped(members, asn1.TagInteger, asn1.TagSequence): // and PKCS #12
		return errEncrypted
	case shaped(members, asn1.TagInteger, asn1.TagOctetString):
		return otherKind("elliptic curve")
	case shaped(members, asn1.TagSequence, asn1.TagSequence, asn1.TagBitString): // a certificate, or a request for one
		for _, field := range members[0].children() {
			if isPublicKeyInfo(field.children()) {
				return f.addDER(field, label)
			}
		}
		return errors.New("it is signed data with no key in it")
	case layouts[label] != "" && len(values) >= 2:
		return f.add(layouts[label], values)
	case len(values) >= 9:
		return f.addRSAPrivate(members)
	case len(values) == 6 && label == "":
		return f.add(layouts["DSA PRIVATE KEY"], values)
	case len(values) >= 2 && len(values) <= 4 && (label == "" || label == "PUBLIC KEY"):
		return f.add(layouts[guessLabel(values)], values)
	}
	return errDamaged
}

// guessLabel tells apart the kinds of DER that have one shape, by what holds of their numbers.
func guessLabel(values []*big.Int) string {
	const maxTestedBits = 1 << 14 // a power of that length takes under a second
	p := values[0]
	hasOrder := func(g, q *big.Int) bool {
		return p.BitLen() > 1 && max(p.BitLen(), q.BitLen()) <= maxTestedBits && q.Sign() > 0 && compat.Exp(new(big.Int), g, q, p).BitLen() == 1
	}
	switch {
	case len(values) == 2 && (values[1].Cmp(big.NewInt(65537)) == 0 || !hasOrder(big.NewInt(2), new(big.Int).Sub(p, big.NewInt(1)))):
		return "RSA PUBLIC KEY" // its first number is not prime
	case len(values) == 2:
		return "DH PARAMETERS"
	case hasOrder(values[2], values[1]):
		return "DSA PARAMETERS"
	case hasOrder(values[1], values[2]):
		return "X9.42 DH PARAMETERS"
	}
	return "DH PARAMETERS" // with the length of a secret
}

func (f *File) addRSAPrivate(members []node) error {
	err := f.add(rsaPrivateNames, integers(members...))
	if err == nil && len(members) > 9 {
		for i, other := range members[9].children() {
			err = cmp.Or(err, f.add(fmt.Sprintf("prime%d exponent%[1]d coefficient%[1]d", i+3), integers(other.children()...)))
		}
	}
	return err
}

// groupLabels has the algorithms whose keys are one number in a group.
var groupLabels = map[string]string{
	"1.2.840.10040.4.1": "DSA PARAMETERS", "1.2.840.113549.1.3.1": "DH PARAMETERS", "1.2.840.10046.2.1": "X9.42 DH PARAMETERS",
}

var otherAlgorithms = map[string]string{
	"1.2.840.10045.2.1": "elliptic curve", "1.3.101.110": "X25519", "1.3.101.111": "X448", "1.3.101.112": "Ed25519", "1.3.101.113": "Ed448",
}

// addWrapped takes a key that comes with its algorithm.
func (f *File) addWrapped(algorithm node, der []byte, private bool) error {
	var oid asn1.ObjectIdentifier
	identifier := algorithm.children()
	if !shaped(identifier, asn1.TagOID) {
		return errDamaged
	} else if _, err := asn1.Unmarshal(identifier[0].FullBytes, &oid); err != nil {
		return errDamaged
	}
	name := oid.String()
	isRSA := strings.HasPrefix(name, "1.2.840.113549.1.1.") // with any padding
	if !isRSA && groupLabels[name] == "" {
		return otherKind(cmp.Or(otherAlgorithms[name], name))
	}
	key, err := parseDER(der)
	switch {
	case err != nil:
		return err
	case isRSA && private:
		return f.addRSAPrivate(key.children())
	case isRSA:
		return f.add(layouts["RSA PUBLIC KEY"], integers(key.children()...))
	case len(identifier) > 1:
		err = f.add(layouts[groupLabels[name]], integers(identifier[1].children()...))
	}
	if private {
		return cmp.Or(err, f.add("x", integers(key)))
	}
	return cmp.Or(err, f.add("y", integers(key)))
}

// pemBlock also matches one that is cut short, so that its lines are not taken for text.
var pemBlock = regexp.MustCompile(`(?s)-----BEGIN ([A-Z0-9. ]{1,40})-----(.*?)(?:-----END [^-]*-----|\z)`)

// addPEM takes the blocks of text, and returns the rest.
func (f *File) addPEM(text string) string {
	for _, parts := range pemBlock.FindAllStringSubmatch(text, -1) {
		// A pasted key may be indented, or be on one line with \n written out.
		label, body := parts[1], strings.Join(strings.Fields(strings.ReplaceAll(parts[2], `\n`, " ")), "")
		block, _ := pem.Decode(fmt.Appendf(nil, "-----BEGIN KEY-----\n%s\n-----END KEY-----\n", body))
		switch {
		case strings.Contains(label, "ENCRYPTED") || strings.Contains(body, ",ENCRYPTED"):
			f.skip(errEncrypted)
		case strings.HasPrefix(label, "EC "):
			f.skip(otherKind("elliptic curve"))
		case strings.HasPrefix(label, "PGP "):
			f.skip(otherKind("OpenPGP"))
		case block == nil:
			f.skip(errDamaged)
		case label == "OPENSSH PRIVATE KEY":
			f.skip(f.addSSHPrivate(block.Bytes))
		default:
			root, _ := parseDER(block.Bytes) // if it is damaged, it has no shape
			f.skip(f.addDER(root, label))
		}
	}
	return pemBlock.ReplaceAllString(text, "\n\n")
}
