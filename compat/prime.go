package compat

import (
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"io"
	"math/big"
	"reflect"

	"github.com/modarith/modarith/internal/numtheory/primality"
	"github.com/modarith/modarith/internal/plumbing/errs"
)

const (
	// primeRounds is the count of Miller-Rabin rounds that crypto/rand.Prime asks for.
	primeRounds = 20
	// maxPrimeBits is far beyond any search that could end, and keeps a candidate within memory.
	maxPrimeBits = 1 << 30
)

// systemRandom is the operating system's generator. It is saved at start-up, because a program
// may later put a weaker reader in that variable, which crypto/rand.Prime would not use.
var systemRandom = rand.Reader

// Prime is [rand.Prime]. It returns a prime of exactly that many bits, whose top two bits are set.
// Each such prime is equally likely, and the result has passed [ProbablyPrime] with 20 rounds.
// The errors are rand.Prime's: for fewer than 2 bits, in FIPS 140-only mode, and those of random.
//
// The candidates always come from the operating system's generator. Where rand.Prime would read
// random, which since Go 1.26 takes GODEBUG=cryptocustomrand=1, Prime mixes in as many bytes from
// random too. So a weak reader never gives a predictable prime, and no reader makes the result
// repeatable. Where rand.Prime would panic or never return, a nil reader is ignored, and more than
// 2^30 bits are an error.
//
// Like rand.Prime, it is not constant time.
func Prime(random io.Reader, bits int) (*big.Int, error) {
	// No API tells what GODEBUG says of readers, so ask for the shortest prime and watch. That
	// takes no search, and also yields rand.Prime's own errors.
	var probe probeReader
	if _, err := rand.Prime(&probe, min(bits, 2)); err != nil {
		return nil, err
	}
	if bits > maxPrimeBits {
		return nil, errs.OfKind(&errs.ErrArgument, fmt.Sprintf("cannot make a prime of %d bits: the most is %d", bits, maxPrimeBits))
	}
	source := systemRandom
	if probe.wasRead && random != nil && !isSystemRandom(random) {
		source = &mixedReader{other: random}
	}
	return primality.Uniform(source, bits, primeRounds)
}

// isSystemRandom reports whether r is the system's generator, which need not be mixed with itself.
func isSystemRandom(r io.Reader) bool { return reflect.ValueOf(r).Comparable() && r == systemRandom }

// A probeReader yields zeros, and records that it was read.
type probeReader struct{ wasRead bool }

func (r *probeReader) Read(p []byte) (int, error) {
	r.wasRead = true
	clear(p)
	return len(p), nil
}

// A mixedReader yields the exclusive or of another reader and the system's generator, which is
// as unpredictable as the better of the two.
type mixedReader struct {
	other io.Reader
	mask  []byte
}

func (r *mixedReader) Read(p []byte) (int, error) {
	if _, err := io.ReadFull(r.other, p); err != nil {
		return 0, err
	}
	if len(r.mask) != len(p) {
		r.mask = make([]byte, len(p))
	}
	defer clear(r.mask)
	if _, err := io.ReadFull(systemRandom, r.mask); err != nil {
		return 0, err
	}
	return subtle.XORBytes(p, p, r.mask), nil
}
