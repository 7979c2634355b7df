//go:build linux

// Command armmodel models the time of one exponentiation on three arm64 cores, for those who
// have none. It runs the command regions under qemu, and has llvm-mca schedule the
// instructions that ran. docs/performance.md has the method and its limits.
//
// Among the BITS, 2048^2 stands for the square of a number of 2,048 bits.
//
//	armmodel [-cpeers] [-only REGEXP] BITS...
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/modarith/modarith/internal/dev/qemutrace"
)

var cores = [...]string{"neoverse-n1", "neoverse-v1", "neoverse-v2"}

func main() {
	withC := flag.Bool("cpeers", false, "also GMP and OpenSSL; needs gcc-aarch64-linux-gnu, libgmp-dev:arm64 and libssl-dev:arm64")
	only := flag.String("only", "", "only the contestants that match")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("usage: armmodel [-cpeers] [-only REGEXP] BITS...")
	}
	if err := run(*withC, append([]string{*only}, flag.Args()...)); err != nil {
		log.Fatal(err)
	}
}

func buildRegions(path string, withC bool) error {
	args, cgo := []string{"build", "-o", path}, "CGO_ENABLED=0"
	if withC {
		args, cgo = append(args, "-tags", "cpeers", "-ldflags", "-extldflags=-static"), "CGO_ENABLED=1"
	}
	build := exec.Command("go", append(args, "./armmodel/regions")...)
	build.Env = append(os.Environ(), "GOARCH=arm64", "CC=aarch64-linux-gnu-gcc", cgo)
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	return nil
}

func run(withC bool, args []string) error {
	dir, err := os.MkdirTemp("", "armmodel")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	program := filepath.Join(dir, "regions")
	if err := buildRegions(program, withC); err != nil {
		return err
	}
	// qemu is an N1 throughout. Without the core's identity, the library runs what it would on V1 and V2.
	var samples [2][]sample
	var labels string
	for i, setting := range []string{"", "cpu.cpuid=off"} {
		if err := os.Setenv("GODEBUG", setting); err != nil {
			return err
		}
		keep := func(region []qemutrace.Event) { samples[i] = append(samples[i], sampleOf(region)) }
		if labels, err = qemutrace.Run("qemu-aarch64", cores[0], keep, program, args...); err != nil {
			return err
		}
	}

	// A contestant's line has its cycles, and their ratios to those of ours that came before it.
	fmt.Printf("%-28s %12s %12s %12s %12s  ratios, and their geometric mean\n", "", "N1 instrs.", cores[0], cores[1], cores[2])
	var ours [len(cores)]float64
	for i, label := range strings.Split(strings.TrimSpace(labels), "\n") {
		onN1, err := samples[0][i].cycles()
		if err != nil {
			return err
		}
		cycles, err := samples[1][i].cycles()
		if err != nil {
			return err
		}
		cycles[0] = onN1[0]
		fmt.Printf("%-28s %12d %12.0f %12.0f %12.0f", label, samples[0][i].instructions, cycles[0], cycles[1], cycles[2])
		if strings.Contains(label, "modarith") {
			ours = cycles
		} else if ours[0] > 0 {
			product := 1.0
			for core := range cores {
				fmt.Printf("  %.2f", cycles[core]/ours[core])
				product *= cycles[core] / ours[core]
			}
			fmt.Printf("  %.3f", math.Cbrt(product))
		}
		fmt.Println()
	}
	return nil
}
