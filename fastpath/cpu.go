package fastpath

import (
	"golang.org/x/sys/cpu"

	"github.com/modarith/modarith/internal/adx"
	"github.com/modarith/modarith/internal/ifma"
)

func hasADX() bool  { return adx.Built && cpu.X86.HasADX && cpu.X86.HasBMI2 }
func hasAVX2() bool { return adx.Built && cpu.X86.HasAVX2 }

func hasIFMA() bool {
	return ifma.Built && cpu.X86.HasAVX512IFMA && cpu.X86.HasAVX512F &&
		cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL
}

// Features returns the CPU features that this build uses here, by their names
// in GODEBUG: some of "adx", "avx2" and "avx512ifma".
func Features() []string {
	var features []string
	if hasADX() {
		features = append(features, "adx")
	}
	if hasAVX2() {
		features = append(features, "avx2")
	}
	if hasIFMA() {
		features = append(features, "avx512ifma")
	}
	return features
}
