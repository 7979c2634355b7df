//go:build linux && (amd64 || arm64)

package main

import (
	"context"
	cryptorand "crypto/rand"
	"fmt"
	"log"
	"math"
	"math/big"
	"os"
	"runtime"
	"slices"
	"unsafe"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/kernel"
	"github.com/modarith/modarith/internal/kernel/plan"
	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/plumbing/features"
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
	"github.com/modarith/modarith/internal/rings/crt"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/prime"
)

// A probe is one operation on secrets.
type probe struct {
	name, label string
	run         func()
	secrets     [][]byte
	odd         [][]byte // secrets that must be odd and of full length
	fixed       [][]byte // secrets that must keep their values
	settle      func()   // adjusts the secrets, so that what may leak is always the same
	prepare     func()   // runs before run and unwatched, once the secrets have their values
	allocates   bool     // so its addresses differ from run to run
	taintOnly   bool     // it is too long to step through, or needs other threads
	// keepsVectors is set if it may leave the vector registers uncleared, as short work does,
	// which puts no secret there.
	keepsVectors bool
	control      bool // it leaks on purpose
}

// limbs views b as the limbs of a uint256.Int, with no copy left on the stack.
func limbs(b []byte) *uint256.Int { return (*uint256.Int)(unsafe.Pointer(&b[0])) }

// oddModulus returns a prime if it is short, so that the fixed-width inverses
// exist. A long prime takes too long to find under valgrind.
func oddModulus(bits int) *big.Int {
	m := new(big.Int).Lsh(big.NewInt(0xb), uint(bits-4))
	m.SetBit(m, 0, 1)
	for bits <= 256 && !m.ProbablyPrime(0) {
		m.Add(m, big.NewInt(2))
	}
	return m
}

// probesFor covers an odd modulus of that many bits, and an even one.
func probesFor(family kernel.Family, bits int) (probes []probe) {
	d, path := family.Describe(), fastpath.Path(family)
	add := func(p probe, kind string) {
		p.label = fmt.Sprintf("%s, %s, %d bits, %v", p.name, kind, bits, d.Name)
		if p.allocates {
			p.label += ", allocates"
		}
		if p.keepsVectors {
			p.label += ", keeps vectors"
		}
		probes = append(probes, p)
	}
	force, odd := modexp.WithPath(path), oddModulus(bits)
	if d.Lanes > 1 {
		for _, p := range slices.Concat(controls(odd, modexp.WithPath(fastpath.Auto)), []probe{lanesProbe(family, odd)}, crtLanesProbes(family, bits)) {
			add(p, "odd")
		}
		return probes
	}
	twos := 70
	if d.MaxBits > 0 {
		twos = d.MaxBits - bits
	}
	for kind, m := range []*big.Int{odd, new(big.Int).Lsh(odd, uint(twos))} {
		if kind == 1 && tracing() && bits > 256 {
			break
		}
		for _, p := range publicModulusProbes(m, force) {
			add(p, []string{"odd", "even"}[kind])
		}
	}
	for _, p := range slices.Concat(secretModulusProbes(odd, path), crtProbes(bits, force), batchProbes(odd), halvesProbes(family, bits), controls(odd, force)) {
		add(p, "odd")
	}
	// Wider numbers reach no other code of package consttime, and would take minutes.
	if size := (bits + 7) / 8; bits <= 1024 && family == kernel.FastestConstTime(plan.ShapeOfSecret(size), features.Present()) {
		for _, p := range slices.Concat(natProbes(size), modulusProbes(size, 1), saferithProbes(size), signerProbes(bits)) {
			add(p, "odd")
		}
		for _, p := range modulusProbes(size, 0) {
			add(p, "even")
		}
		if family.FasterOnSquare(16*size) != kernel.None {
			for _, p := range squaredProbes(size) {
				add(p, "odd")
			}
		}
		if bits <= 256 {
			for _, p := range primeProbes(size) {
				add(p, "odd")
			}
		}
	}
	return probes
}

func tainting() bool { return os.Args[1] == "taint" }

// tracing reports whether each instruction is recorded, which is slow.
func tracing() bool { return os.Args[1] == "trace" || os.Args[1] == "emulated" }

// expBytes is enough for several windows.
func expBytes() int {
	if tracing() {
		return 2
	}
	return 16
}

func publicModulusProbes(value *big.Int, force modexp.Option) []probe {
	m := must(modexp.New(value, force))
	z, x, long, e := make([]byte, m.Size()), make([]byte, m.Size()), make([]byte, 2*m.Size()+9), make([]byte, expBytes())
	probes := []probe{
		{name: "exp", secrets: [][]byte{x, e}, run: func() { check(m.ExpConstTime(z, x, e)) }},
		{name: "mul", secrets: [][]byte{x, long}, run: func() { check(m.MulConstTime(z, x, long)) }},
		{name: "inverse", odd: [][]byte{x}, settle: func() { makeCoprime(x, value) }, run: func() { check(m.InverseConstTime(z, x)) }},
	}
	if !tracing() {
		probes = append(probes, probe{name: "no inverse", secrets: [][]byte{long}, settle: func() { makeMultiple(long, value) }, run: func() {
			if m.InverseConstTime(z, long) == nil {
				log.Fatal("a multiple of the modulus has an inverse")
			}
		}})
	}
	short := make([]byte, expBytes()+1)
	tables := must(m.NewFixedBase(context.Background(), big.NewInt(3), 8*len(short), 64*m.Size()+4096))
	probes = append(probes, probe{name: "fixed base", secrets: [][]byte{short}, run: func() { check(tables.ExpConstTime(z, short)) }})
	a, b, z256 := make([]byte, 32), make([]byte, 32), new(uint256.Int)
	if value.BitLen() <= 256 {
		m := must(modexp.New256(uint256.MustFromBig(value), force))
		probes = append(probes,
			probe{name: "mul256", secrets: [][]byte{a, b}, run: func() { check(m.MulConstTime(z256, limbs(a), limbs(b))) }},
			probe{name: "inverse256", secrets: [][]byte{a}, run: func() {
				limbs(a)[0] |= 1
				check(m.InverseConstTime(z256, limbs(a)))
			}})
		if !tracing() {
			probes = append(probes, probe{name: "exp256", secrets: [][]byte{a, b}, run: func() { check(m.ExpConstTime(z256, limbs(a), limbs(b))) }})
		}
	}
	if value.BitLen() <= 64 {
		// Words travel by value, so the caller's own frame may hold them.
		m := must(modexp.New64(value.Uint64(), force))
		probes = append(probes, probe{name: "words", secrets: [][]byte{a}, run: func() {
			x, y := limbs(a)[0]|1, limbs(a)[1]
			z256[0] = must(m.MulConstTime(x, y)) + must(m.ExpConstTime(x, y)) + must(m.InverseConstTime(x))
		}})
	}
	return probes
}

// makeCoprime lowers x until it has an inverse modulo m.
func makeCoprime(x []byte, m *big.Int) {
	n := new(big.Int).SetBytes(x)
	for new(big.Int).ModInverse(n, m) == nil {
		n.Sub(n, big.NewInt(1))
	}
	n.FillBytes(x)
}

// makeMultiple lowers x to a multiple of m.
func makeMultiple(x []byte, m *big.Int) {
	n := new(big.Int).SetBytes(x)
	n.Sub(n, new(big.Int).Mod(n, m)).FillBytes(x)
}

func secretModulusProbes(value *big.Int, path fastpath.Path) []probe {
	force, size := modexp.WithPath(path), len(value.Bytes())
	z, x, m, e := make([]byte, size), make([]byte, size), make([]byte, size), make([]byte, expBytes())
	return []probe{
		{name: "secret modulus", secrets: [][]byte{x, e}, odd: [][]byte{m}, taintOnly: true, run: func() {
			secret := must(modexp.NewConstTime(m, force))
			check(secret.ExpConstTime(z, x, e))
			check(secret.MulConstTime(z, x, x))
			_ = secret.InverseConstTime(z, x) // there may be none
		}},
		{name: "set-up", odd: [][]byte{m}, run: func() {
			secret.Run(func(a *arena.Arena) { kernel.NewSecret(kernel.Family(path), nat.FromBytes(m, a), size, a, nil) })
		}},
	}
}

func crtProbes(bits int, force modexp.Option) []probe {
	if bits > 1024 || bits > 256 && !tracing() && bits != 521 { // finding primes is slow under valgrind
		return nil
	}
	var primes [][]byte
	for range 2 {
		primes = append(primes, must(prime.Random(context.Background(), cryptorand.Reader, bits)).Bytes())
	}
	m := must(modexp.NewCRTConstTime(primes, force))
	z, x, e := make([]byte, m.Size()), make([]byte, m.Size()), make([]byte, expBytes())
	if !tracing() {
		e = make([]byte, m.Size())
	}
	return []probe{
		{name: "crt", secrets: [][]byte{x, e}, run: func() { check(m.ExpConstTime(z, x, e)) }},
		{name: "crt set-up", secrets: [][]byte{x, e}, fixed: primes, taintOnly: true, run: func() {
			check(must(modexp.NewCRTConstTime(primes, force)).ExpConstTime(z, x, e))
		}},
		{name: "crt batch", secrets: [][]byte{x, e}, fixed: primes, taintOnly: true, run: func() {
			job := modexp.CRTJob{Z: z, X: x, E: e, M: must(modexp.NewCRTConstTime(primes))}
			check(modexp.BatchCRTConstTime(context.Background(), []modexp.CRTJob{job, job, job, job}))
		}},
	}
}

// secretJobs returns three jobs of that many bytes, and a probe that has their secrets.
func secretJobs(name string, size int) ([]modexp.SecretJob, probe) {
	jobs, p := make([]modexp.SecretJob, 3), probe{name: name}
	for i := range jobs {
		job := modexp.SecretJob{Z: make([]byte, size), X: make([]byte, size), E: make([]byte, expBytes()), M: make([]byte, size)}
		jobs[i], p.secrets, p.odd = job, append(p.secrets, job.X, job.E), append(p.odd, job.M)
	}
	return jobs, p
}

// batchProbes has the whole batch. It starts goroutines, so only taint tracking can check it.
func batchProbes(value *big.Int) []probe {
	jobs, p := secretJobs("batch", len(value.Bytes()))
	p.taintOnly, p.run = true, func() { check(modexp.BatchConstTime(context.Background(), jobs)) }
	return []probe{p}
}

// lanesProbe runs a batch's lanes alone.
func lanesProbe(family kernel.Family, value *big.Int) probe {
	size := len(value.Bytes())
	jobs, p := secretJobs("lanes", size)
	p.run = func() {
		secret.Run(func(a *arena.Arena) {
			var group [2]kernel.Job
			for i := range group {
				m := nat.FromBytes(jobs[i].M, a)
				group[i] = kernel.Job{Z: a.TakeDirty(len(m)), X: nat.FromBytes(jobs[i].X, a), E: nat.FromBytes(jobs[i].E, a), M: m, Size: size}
			}
			kernel.ExpLanesConstTime(family, group[:], 8*size, 8*expBytes(), a, nil)
		})
	}
	return p
}

// crtLanesProbes runs the lanes of a batch of private-key operations alone.
func crtLanesProbes(family kernel.Family, bits int) []probe {
	if bits > 256 {
		return nil
	}
	var factors []*modsecret.Modulus
	for range 2 {
		p := must(prime.Random(context.Background(), cryptorand.Reader, bits)).Bytes()
		factors = append(factors, must(modsecret.New(kernel.FastestConstTime(plan.ShapeOfSecret(len(p)), features.Present()), p)).Open())
	}
	primes, _ := crt.NewPrimes(factors)
	jobs := []crt.Job{{Z: make([]byte, primes.Size), X: make([]byte, primes.Size), E: make([]byte, expBytes()), Primes: primes}}
	lanes := crt.Lanes{Family: family, Bits: primes.WidestBits(), ExpBits: 8 * expBytes()}
	return []probe{{name: "crt lanes", secrets: [][]byte{jobs[0].X, jobs[0].E}, run: func() {
		secret.Run(func(a *arena.Arena) { lanes.Exp(jobs, a, nil) })
	}}}
}

func check(err error) { must(0, err) }

var (
	table [256 * 64]byte
	sink  uint64
)

// controls each leak in one way, which a checker has to catch.
func controls(value *big.Int, force modexp.Option) []probe {
	m, z, e := must(modexp.New(value, force)), new(big.Int), new(big.Int)
	secret, base := make([]byte, 2), new(big.Int).Rsh(value, 1)
	secrets, vectors := [][]byte{secret}, kernel.New(kernel.IFMA, []uint64{3}, new(arena.Arena), nil)
	return []probe{
		{name: "variable-time exp", control: true, secrets: secrets, run: func() { check(m.Exp(z, base, e.SetBytes(secret))) }},
		{name: "table index", control: true, secrets: secrets, run: func() { sink += uint64(table[64*int(secret[0])]) }},
		{name: "vector index", control: true, secrets: secrets, run: func() {
			// Only the assembly reads at the secret address, and only with vector loads.
			at := unsafe.Slice((*uint64)(unsafe.Pointer(&table[32*int(secret[0])])), vectors.Size())
			c, _ := vectors.BareCalc()
			c.Mul(vectorSink[:vectors.Size()], at, at)
		}},
		{name: "division", control: true, secrets: secrets, run: func() { sink = uint64(secret[0]) / (sink | 3) }},
		{name: "scratch", control: true, secrets: secrets, run: func() {
			a := arena.Get()
			a.Take(1)[0] = uint64(secret[0])
			a.Put()
		}},
		{name: "registers", control: true, secrets: secrets, run: func() { sink = math.Float64bits(float64(secret[0] & 1)) }},
		{name: "stack", control: true, secrets: secrets, run: func() {
			oneBit := [2]byte{secret[0] & 1}
			runtime.KeepAlive(&oneBit)
		}},
	}
}

var vectorSink [64]uint64
