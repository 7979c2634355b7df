// Package fastpath decides which implementation, or path, serves a modulus on
// this CPU. Every path gives the same results, so most programs need not import
// this package. It is for seeing the choice, and for naming a path to force.
//
// CPU features come from golang.org/x/sys/cpu, so a program can be stepped down
// with GODEBUG=cpu.avx512ifma=off,cpu.adx=off, or on arm64 cpu.asimd=off. The build tag purego drops all
// of this module's assembly.
package fastpath

import (
	"fmt"
	"strings"

	"github.com/modarith/modarith/internal/kernel"
	_ "github.com/modarith/modarith/internal/kernel/gnarklink" // whoever can name the path Gnark gets its code
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/features"
)

// A Path is one implementation of modular arithmetic.
//
// Word, ADX, IFMA, Generic and ARM64 need an odd modulus. They serve an even one by
// splitting it into its odd part and a power of two.
type Path uint8

const (
	// Auto is no path: it leaves the choice to this package.
	Auto = Path(kernel.None)
	// Word is Montgomery's method, or a precomputed reciprocal, below 2^64.
	Word = Path(kernel.Word)
	// Float estimates quotients in floating point, below 2^64. It is only used if forced.
	Float = Path(kernel.Float)
	// ShiftAdd doubles and adds, below 2^256. It is only used if forced.
	ShiftAdd = Path(kernel.ShiftAdd)
	// Uint256 is the reduction of github.com/holiman/uint256, below 2^256.
	Uint256 = Path(kernel.Uint256)
	// Gnark is gnark-crypto's code for the base and scalar fields of BN254,
	// BLS12-381, BLS12-377 and secp256k1, and for the Goldilocks field.
	Gnark = Path(kernel.Gnark)
	// ADX is MULX/ADX assembly, for an odd part of more than 64 bits.
	ADX = Path(kernel.ADX)
	// IFMA is AVX-512 IFMA assembly, for an odd part above 1 of up to 83,146 bits.
	IFMA = Path(kernel.IFMA)
	// Generic is Montgomery's method in portable Go, for any modulus.
	Generic = Path(kernel.Generic)
	// Big is math/big, for any modulus.
	Big = Path(kernel.Big)
	// ARM64 is assembly for any arm64 CPU, for an odd part of more than 64 bits.
	ARM64 = Path(kernel.ARM64)
	// Radix28 has digits of 28 bits, for CPUs whose 64-bit multiplier is slow or missing. It is NEON assembly on
	// arm64 and portable Go elsewhere, for an odd part above 1 of up to 32,768 bits.
	Radix28 = Path(kernel.Radix28)
)

// ErrUnsupported is wrapped by the error for a forced path that cannot serve
// the modulus, the operation or this CPU.
var ErrUnsupported = errs.ErrUnsupported

// Paths returns every path, available or not, without Auto.
func Paths() (paths []Path) {
	for f := range kernel.Families() {
		if f.IsPath() {
			paths = append(paths, Path(f))
		}
	}
	return paths
}

// Parse returns the path that has that name, in upper or lower case.
func Parse(name string) (Path, error) {
	var names []string
	for _, p := range append([]Path{Auto}, Paths()...) {
		if strings.EqualFold(name, p.String()) {
			return p, nil
		}
		names = append(names, p.String())
	}
	return Auto, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("unknown path %q: the paths are %s", name, strings.Join(names, ", ")))
}

// String returns the path's name in lower case.
func (p Path) String() string {
	if p == Auto {
		return "auto"
	}
	return kernel.Family(p).String()
}

// Available reports whether p can run on this CPU in this build.
func (p Path) Available() bool {
	return p == Auto || kernel.Family(p).IsPath() && kernel.Family(p).Available()
}

// Features returns the CPU features that this build uses here, by their names
// in GODEBUG: some of "adx", "avx2" and "avx512ifma", or on arm64 "asimd".
func Features() []string { return features.Present().Names() }
