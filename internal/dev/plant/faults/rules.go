package faults

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A rewrite drops the carry from the lines that it matches.
type rewrite struct {
	line        *regexp.Regexp
	replacement string
}

var (
	onADX = []rewrite{
		{regexp.MustCompile(`^\t(ADCQ|ADCXQ|SBBQ) `), "\tCLC; $1 "},
		{regexp.MustCompile(`^\tADOXQ `), "\tPUSHFQ; BTRQ $$11, (SP); POPFQ; ADOXQ "}, // bit 11 is the overflow flag
	}
	onARM64 = []rewrite{
		{regexp.MustCompile(`^\tADC(S?) `), "\tADD$1 "},
		{regexp.MustCompile(`^\tSBC(S?) `), "\tSUB$1 "},
	}
	// Between digits, a carry is what a shift by the digit's width leaves.
	onDigits  = []rewrite{{regexp.MustCompile(`^\tVPSR[LA]Q +\$0x34,`), "\tVPSRLQ $$0x40,"}}
	onRadix28 = []rewrite{{regexp.MustCompile(`^\tLSR \$28, \w+,`), "\tMOVD ZR,"}}
	onAVX2    = []rewrite{{regexp.MustCompile(`^\tVPSRLVQ +[^,]+,`), "\tVPSRLQ $$0x40,"}}
)

func dropCarry(line string, rewrites []rewrite) (replacements []string) {
	for _, r := range rewrites {
		if r.line.MatchString(line) {
			replacements = append(replacements, r.line.ReplaceAllString(line, r.replacement))
		}
	}
	return replacements
}

// opposites pairs the conditional jumps of amd64, and then those of arm64.
var opposites = [][2]string{
	{"JEQ", "JNE"}, {"JZ", "JNZ"}, {"JCS", "JCC"}, {"JHI", "JLS"}, {"JLT", "JGE"}, {"JGT", "JLE"}, {"JMI", "JPL"},
	{"BEQ", "BNE"}, {"BCS", "BCC"}, {"BHS", "BLO"}, {"BHI", "BLS"}, {"BLT", "BGE"}, {"BGT", "BLE"}, {"BMI", "BPL"},
	{"CBZ", "CBNZ"}, {"TBZ", "TBNZ"},
}

// breakBranch returns the faults of a line, if it is a conditional jump or a test of
// lanes. before is its routine up to there.
func breakBranch(line string, before []string) []string {
	fields := strings.Fields(strings.ReplaceAll(line, ",", " "))
	if len(fields) < 2 {
		return nil
	}
	op, operands := fields[0], fields[1:]
	switch op {
	case "KORTESTQ":
		return narrowMaskTests(line, before)
	case "KORTESTB":
		// No test is narrower, so one lane is shifted out. A jump on the carry flag asks
		// whether all lanes are set, and would then never be taken, which is a fault too.
		// The generator leaves K0 free.
		return []string{
			fmt.Sprintf("\tKSHIFTLB $1, %s, K0; KORTESTB K0, K0", operands[0]),
			fmt.Sprintf("\tKSHIFTRB $1, %s, K0; KORTESTB K0, K0", operands[0]),
		}
	case "VPTEST": // of the low half only
		return []string{strings.ReplaceAll(line, " Y", " X")}
	case "JCXZQ": // it has no opposite, so it jumps over a jump
		return breakJump("\tJCXZQ 2(PC); JMP "+operands[0], operands[0])
	}
	for _, pair := range opposites {
		if i := slices.Index(pair[:], op); i >= 0 {
			return breakJump(strings.Replace(line, op, pair[1-i], 1), operands[len(operands)-1])
		}
	}
	return nil
}

// breakJump returns a jump to the label inverted, never taken and always taken. It leaves
// out the faults that only choose a general path over a shortcut, as no result shows them.
func breakJump(inverted, label string) []string {
	never, always := "\tNOP", "\tJMP "+label
	switch strings.TrimRight(label, "0123456789") {
	case "multiply": // the general product also squares
		return []string{inverted, never}
	case "settled": // a ripple with no carry to pass changes nothing
		return []string{inverted, always}
	case "ripple": // this keeps secrets from the jump to settled, which matters only to timing
		return nil
	}
	return []string{inverted, never, always}
}

// narrowMaskTests returns the tests that miss some lanes of the mask that a KORTESTQ reads.
// The last KUNPCK before it has put that mask together, and so tells its width.
func narrowMaskTests(line string, before []string) (replacements []string) {
	narrower := "BWD" // of 8, 16 and 32 lanes
	for _, earlier := range slices.Backward(before) {
		if halves, ok := strings.CutPrefix(earlier, "\tKUNPCK"); ok {
			narrower = narrower[:strings.Index(narrower, halves[:1])+1]
			break
		}
	}
	for _, width := range narrower {
		replacements = append(replacements, strings.Replace(line, "KORTESTQ", "KORTEST"+string(width), 1))
	}
	return replacements
}
