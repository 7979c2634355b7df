//go:build linux && amd64

// Command probe runs the constant-time operations for a checker.
//
//	probe taint|trace|residue OPERATION|all FAMILY BITS...
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"unsafe"

	"github.com/modarith/modarith/internal/dev/valgrind"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func init() { runtime.LockOSThread() } // the tracer follows the main thread

func familyNamed(name string) kernel.Family {
	for f := range kernel.Families() {
		if f.Describe().Name == name {
			return f
		}
	}
	log.Fatalf("no family %q", name)
	return kernel.None
}

func main() {
	mode, name, family := os.Args[1], os.Args[2], familyNamed(os.Args[3])
	var probes []probe
	for _, arg := range os.Args[4:] {
		for _, p := range probesFor(family, must(strconv.Atoi(arg))) {
			if p.name == name || name == "all" && !p.control {
				probes = append(probes, p)
			}
		}
	}
	if len(probes) == 0 {
		log.Fatalf("no operation %q", name)
	}
	map[string]func([]probe){"taint": taint, "trace": trace, "residue": residue}[mode](probes)
}

// fill gives the secrets the smallest values for pattern 0, the largest for 1, and
// random ones, with pattern as their seed, above that.
func (p probe) fill(pattern int) {
	random := rand.New(rand.NewPCG(uint64(pattern), 0))
	for _, group := range [...][][]byte{p.secrets, p.odd} {
		for _, secret := range group {
			for i := range secret {
				secret[i] = []byte{0, 0xff, byte(random.Uint32())}[min(pattern, 2)]
			}
		}
	}
	for _, secret := range p.odd {
		secret[0] |= 0x10
		secret[len(secret)-1] |= 1
	}
	if p.settle != nil {
		p.settle()
	}
}

func taint(probes []probe) {
	for _, p := range probes {
		p.fill(2)
		for _, secret := range slices.Concat(p.secrets, p.odd, p.fixed) {
			valgrind.MarkSecret(secret)
		}
		p.run()
		fmt.Println("ran", p.label)
	}
}

//go:linkname procPin runtime.procPin
func procPin() int

// trace runs each probe on three secrets, with a breakpoint before and after
// each run. At a breakpoint ahead of them all, the tracer stops the other threads.
func trace(probes []probe) {
	probes = slices.DeleteFunc(probes, func(p probe) bool { return p.allocates })
	for _, p := range probes {
		fmt.Println(p.label)
		p.fill(2)
		p.run()
	}
	// The pinned goroutine is never preempted, and the first untraced run
	// absorbs any request that was already made.
	procPin()
	runtime.Breakpoint()
	for _, p := range probes {
		p.fill(2)
		p.run()
		for pattern := range 3 {
			p.fill(pattern)
			runtime.Breakpoint()
			p.run()
			runtime.Breakpoint()
		}
	}
	syscall.Exit(0)
}

// residue prints the probes that leave something on the stack that depends on
// the secrets.
func residue(probes []probe) {
	for _, p := range probes {
		// A single random bit escapes this many patterns once in 2^12 times.
		for pattern := 1; pattern <= 12 && !p.allocates; pattern++ {
			if stacksDiffer(p, pattern) {
				fmt.Println(p.label)
				break
			}
		}
	}
}

// stacksDiffer compares what pattern leaves on the stack with what pattern 0 does.
// A preemption also writes there, so only a difference that repeats counts.
func stacksDiffer(p probe, pattern int) bool {
	var snapshots [2][4 * secret.StackDepth]byte
	for range 10 {
		for i := range snapshots {
			p.fill(i * pattern)
			runAndCopyStack(p.run, snapshots[i][:])
		}
		if snapshots[0] == snapshots[1] {
			return false
		}
	}
	return true
}

//go:noinline
func runAndCopyStack(run func(), snapshot []byte) {
	clearStack()
	var here byte
	run()
	below := unsafe.Add(unsafe.Pointer(&here), -len(snapshot))
	for i := range snapshot { // no call, which would write to the stack
		snapshot[i] = *(*byte)(unsafe.Add(below, i))
	}
}

//go:noinline
func clearStack() {
	var area [5 * secret.StackDepth]byte
	runtime.KeepAlive(&area)
}
