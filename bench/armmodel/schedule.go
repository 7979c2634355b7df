//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"github.com/modarith/modarith/internal/dev/qemutrace"
)

// A sample stands for a region. It has all of a short one, and evenly spaced runs of a long one.
type sample struct {
	instructions int
	runs         [][]uint32
}

// Each run starts with an empty pipeline, which costs it some 30 cycles, or about 1%.
const runs, runLength = 12, 8000

func sampleOf(region []qemutrace.Event) sample {
	var code []uint32
	for _, e := range region {
		if !e.Access {
			code = append(code, forModel(e.Code))
		}
	}
	s := sample{instructions: len(code)}
	if len(code) <= runs*runLength {
		s.runs = [][]uint32{code}
		return s
	}
	for i := range runs {
		start := len(code)/runs*i + (len(code)/runs-runLength)/2
		s.runs = append(s.runs, append([]uint32(nil), code[start:start+runLength]...))
	}
	return s
}

// forModel replaces what llvm-mca would misjudge. It charges a call for a whole unknown
// function, though the callee's instructions follow in the trace.
func forModel(code uint32) uint32 {
	const branch, nop = 0x1400_0001, 0xd503_201f
	switch {
	case code>>26 == 0b100101, code>>25 == 0b1101011: // BL; BR, BLR and RET
		return branch
	case code>>24 == 0xd4, code>>22 == 0b1101010100: // system calls and system registers
		return nop
	}
	return code
}

func filter(input, name string, args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", name, err, &complaints)
	}
	return string(out), nil
}

var totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)

// cycles returns the modelled cycles of the whole region on each core.
func (s sample) cycles() (cycles [len(cores)]float64, err error) {
	var listing strings.Builder
	sampled := 0
	for _, run := range s.runs {
		var encoded []byte
		for _, code := range run {
			encoded = fmt.Appendf(encoded, "%#x %#x %#x %#x\n", byte(code), byte(code>>8), byte(code>>16), byte(code>>24))
		}
		text, err := filter(string(encoded), "llvm-mc-19", "--disassemble", "-triple=aarch64", "-mattr=+v8.2a")
		if err != nil {
			return cycles, err
		}
		fmt.Fprintf(&listing, "# LLVM-MCA-BEGIN\n%s# LLVM-MCA-END\n", text)
		sampled += len(run)
	}
	for i, core := range cores {
		report, err := filter(listing.String(), "llvm-mca-19", "-mtriple=aarch64", "-mcpu="+core, "-iterations=1",
			"-all-views=false", "-summary-view", "-skip-unsupported-instructions=any")
		if err != nil {
			return cycles, err
		}
		for _, match := range totalCycles.FindAllStringSubmatch(report, -1) {
			n, _ := strconv.Atoi(match[1]) // it is all digits
			cycles[i] += float64(n) * float64(s.instructions) / float64(sampled)
		}
	}
	return cycles, nil
}
