//go:build !purego

package features

import (
	"testing"

	"golang.org/x/sys/cpu"
)

func TestNetBSDGetsNoVectorUnit(t *testing.T) {
	actual := cpu.X86
	defer func() { cpu.X86 = actual }()
	x := &cpu.X86
	for _, has := range []*bool{
		&x.HasADX, &x.HasBMI2, &x.HasAVX, &x.HasAVX2,
		&x.HasAVX512, &x.HasAVX512F, &x.HasAVX512BW, &x.HasAVX512DQ, &x.HasAVX512VL, &x.HasAVX512IFMA,
	} {
		*has = true
	}
	for goos, want := range map[string]Set{"netbsd": ADX, "linux": ADX | AVX2 | IFMA, "freebsd": ADX | AVX2 | IFMA} {
		if got := detect(goos); got != want {
			t.Errorf("on %s a CPU with every feature gets %v, want %v", goos, got.Names(), want.Names())
		}
	}
}
