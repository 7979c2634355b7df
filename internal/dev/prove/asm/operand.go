package asm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Kind is a kind of operand. Its value is the letter for it in the forms of package machine.
type Kind byte

// The kinds of operand.
const (
	Immediate Kind = 'i' // Number
	General   Kind = 'r' // Register
	Shifted   Kind = 's' // Register << Number
	Mask      Kind = 'k' // Register
	Vector    Kind = 'v' // Register, of Lanes words
	Memory    Kind = 'm' // at Register + Number + Index*Scale, where Register may be Stack, Arguments or Table
	Condition Kind = 'c' // Name, which is CS or CC
	Target    Kind = 'l' // the instruction with that Number, which has the label Name
)

// These stand for a Register.
const (
	ZeroRegister = 31 + iota // arm64's ZR
	Stack
	Arguments
	Table // the one called Name
)

// The registers of amd64 that have a special use.
const (
	CX = 1
	DX = 2
	BP = 5
)

// An Operand has the fields that its Kind names.
type Operand struct {
	Kind                          Kind
	Register, Index, Scale, Lanes int
	Number                        int64
	Name                          string
}

var amd64Registers = strings.Fields("AX CX DX BX - BP SI DI R8 R9 R10 R11 R12 R13 R14 R15")

// generalRegister refuses the stack pointer, and the registers that Go or the system keeps on arm64.
func generalRegister(name, arch string) (number int, ok bool) {
	if arch == "amd64" {
		number = slices.Index(amd64Registers, name)
		return number, number >= 0
	}
	if name == "ZR" {
		return ZeroRegister, true
	}
	digits, isRegister := strings.CutPrefix(name, "R")
	number, err := strconv.Atoi(digits)
	return number, isRegister && err == nil && 0 <= number && number <= 26 && number != 18
}

var (
	vectorOperand  = regexp.MustCompile(`^([KXYZFV])(\d+)(?:\.(\w+))?$`)
	memoryOperand  = regexp.MustCompile(`^(?:(\w+)(<>)?\+)?(-?\d+)?\((\w+)\)(?:\((\w+)\*([1248])\))?$`)
	shiftedOperand = regexp.MustCompile(`^(\w+)<<(\d+)$`)
	labelOperand   = regexp.MustCompile(`^\w+$`)
)

// parseOperand reads an operand of the instruction with the number pc. On arm64 a vector's Name is its
// arrangement, such as D2.
func parseOperand(text, arch string, pc int) (Operand, error) {
	if number, ok := generalRegister(text, arch); ok {
		return Operand{Kind: General, Register: number}, nil
	}
	if digits, ok := strings.CutPrefix(text, "$"); ok {
		number, err := strconv.ParseInt(digits, 0, 64)
		return Operand{Kind: Immediate, Number: number}, err
	}
	if match := vectorOperand.FindStringSubmatch(text); match != nil {
		number, err := strconv.Atoi(match[2])
		if match[1] == "K" && number < 8 {
			return Operand{Kind: Mask, Register: number}, err
		}
		if lanes := map[string]int{"X": 2, "F": 2, "V": 2, "Y": 4, "Z": 8}[match[1]]; lanes > 0 && number < 32 {
			return Operand{Kind: Vector, Register: number, Lanes: lanes, Name: match[3]}, err
		}
	}
	if match := shiftedOperand.FindStringSubmatch(text); match != nil {
		shift, err := strconv.ParseInt(match[2], 10, 7)
		if number, ok := generalRegister(match[1], arch); ok {
			return Operand{Kind: Shifted, Register: number, Number: shift}, err
		}
	}
	if match := memoryOperand.FindStringSubmatch(text); match != nil {
		if o, ok := parseMemory(match, arch, pc); ok {
			return o, nil
		}
	}
	if text == "CS" || text == "CC" {
		return Operand{Kind: Condition, Name: text}, nil
	}
	if labelOperand.MatchString(text) {
		return Operand{Kind: Target, Name: text}, nil
	}
	return Operand{}, fmt.Errorf("cannot read the operand %q", text)
}

func parseMemory(match []string, arch string, pc int) (o Operand, ok bool) {
	name, static, offset, base, index, scale := match[1], match[2] != "", match[3], match[4], match[5], match[6]
	o = Operand{Kind: Memory, Name: name}
	o.Number, _ = strconv.ParseInt(offset, 10, 64) // no digits are 0
	switch base {
	case "PC":
		return Operand{Kind: Target, Number: int64(pc) + o.Number}, name == "" && index == ""
	case "FP":
		o.Register, ok = Arguments, !static
	case "SB":
		o.Register, ok = Table, static
	case map[string]string{"amd64": "SP", "arm64": "RSP"}[arch]:
		o.Register, ok = Stack, name == "" // with a name, SP means another address
	default:
		o.Register, ok = generalRegister(base, arch)
		ok = ok && name == "" && o.Register != ZeroRegister
	}
	if index != "" && ok {
		o.Index, ok = generalRegister(index, arch)
		o.Scale, _ = strconv.Atoi(scale)
	}
	return o, ok
}
