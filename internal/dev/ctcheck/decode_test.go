//go:build linux && amd64

package ctcheck

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// An instruction is what the tracer needs to know of one.
type instruction struct {
	addressing []int // the registers, by their numbers in the encoding, that form addresses
	breakpoint bool
	forbidden  string // why it can never be constant time
}

const stackPointer = 4

func decode(code []byte) instruction {
	switch code[0] {
	case 0xcc:
		return instruction{breakpoint: true}
	case 0xc5, 0xc4, 0x62:
		return decodeVector(code)
	}
	// ADCX and ADOX, which x86asm lacks, are prefix, REX, 0F 38 F6, ModRM.
	if bytes.HasPrefix(code[2:], []byte{0x0f, 0x38, 0xf6}) {
		return instruction{addressing: addressing(code[5:], code[1]&1 != 0, code[1]&2 != 0)}
	}
	inst, err := x86asm.Decode(code, 64)
	if err != nil || inst.Op == 0 {
		return instruction{forbidden: fmt.Sprintf("cannot decode % x", code)}
	}
	result := instruction{addressing: []int{stackPointer}}
	if name := inst.Op.String(); strings.Contains(name, "DIV") {
		result.forbidden = name
	}
	for _, arg := range inst.Args {
		if mem, ok := arg.(x86asm.Mem); ok && inst.Op != x86asm.LEA && inst.Op != x86asm.NOP {
			for _, r := range []x86asm.Reg{mem.Base, mem.Index} {
				if r >= x86asm.RAX && r <= x86asm.R15 {
					result.addressing = append(result.addressing, int(r-x86asm.RAX))
				}
			}
		}
	}
	return result
}

// decodeVector reads the VEX and EVEX encodings, whose layout is regular.
func decodeVector(code []byte) instruction {
	at := map[byte]int{0xc5: 2, 0xc4: 3, 0x62: 4}[code[0]] // the opcode
	extendBase, extendIndex, opcodeMap := false, false, byte(1)
	if code[0] != 0xc5 {
		extendBase, extendIndex, opcodeMap = code[1]&0x20 == 0, code[1]&0x40 == 0, code[1]&7
	}
	opcode := code[at]
	if opcodeMap == 1 && opcode == 0x77 { // VZEROUPPER has no operands
		return instruction{}
	}
	inst := instruction{addressing: addressing(code[at+1:], extendBase, extendIndex)}
	switch inMemory := code[at+1]>>6 != 3; {
	case opcodeMap == 1 && opcode == 0x5e:
		inst.forbidden = "DIV"
	case inMemory && opcodeMap == 2 && (opcode&0xfc == 0x90 || opcode&0xfc == 0xa0):
		inst.forbidden = "gather or scatter"
	case inMemory && code[0] == 0x62 && code[3]&7 != 0:
		inst.forbidden = "masked memory access"
	}
	return inst
}

// addressing returns the base and index registers of a ModRM byte and its SIB.
func addressing(code []byte, extendBase, extendIndex bool) (registers []int) {
	number := func(low byte, extend bool) int {
		if extend {
			return int(low&7) + 8
		}
		return int(low & 7)
	}
	mod, base := code[0]>>6, code[0]&7
	if mod == 3 {
		return nil
	}
	if base == 4 {
		base = code[1] & 7
		if index := number(code[1]>>3, extendIndex); index != stackPointer {
			registers = append(registers, index)
		}
	}
	if mod != 0 || base != 5 {
		registers = append(registers, number(base, extendBase))
	}
	return registers
}

func TestDecodeVector(t *testing.T) {
	for text, want := range map[string]instruction{
		"62f1fe486f00":   {addressing: []int{0}},                                    // vmovdqu64 zmm0, [rax]
		"6291fe486f04d1": {addressing: []int{10, 9}},                                // vmovdqu64 zmm0, [r9+8*r10]
		"62f1fe496f00":   {addressing: []int{0}, forbidden: "masked memory access"}, // vmovdqu64 zmm0{k1}, [rax]
		"62f2f548b4c2":   {},                                                        // vpmadd52luq zmm0, zmm1, zmm2
		"c4e2fbf65e08":   {addressing: []int{6}},                                    // mulx rbx, rax, [rsi+8]
		"66490f38f603":   {addressing: []int{11}},                                   // adcx rax, [r11]
	} {
		code, _ := hex.DecodeString(text + "909090909090909090")
		if got := decode(code); !slices.Equal(got.addressing, want.addressing) || got.forbidden != want.forbidden {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}
