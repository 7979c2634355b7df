package modexp_test

import (
	"bytes"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/mulmod"
	"github.com/modarith/modarith/prime"
)

type privateKey struct {
	crt    *modexp.SecretCRT
	n      *big.Int
	primes []*big.Int
}

func newPrivateKey(t *testing.T, seed byte, path fastpath.Path, sizes ...int) privateKey {
	k, random := privateKey{n: big.NewInt(1)}, rand.NewChaCha8([32]byte{seed})
	var primes [][]byte
	for _, bits := range sizes {
		p := testkit.Must(prime.Random(t.Context(), random, bits))
		primes, k.primes = append(primes, p.Bytes()), append(k.primes, p)
		k.n.Mul(k.n, p)
	}
	k.crt = testkit.Must(modexp.NewCRTConstTime(primes, modexp.WithPath(path)))
	return k
}

func TestBatchOfPrivateOperations(t *testing.T) {
	g := fuzz.NewGenerator(1)
	var keys []privateKey
	for i, sizes := range [][]int{
		{256, 256}, {256, 250}, {20, 256}, {200, 200, 200}, {40, 40}, {130}, {70, 71, 72, 73, 74, 75, 76, 77, 78}, {512, 512}, {256, 256},
	} {
		keys = append(keys, newPrivateKey(t, byte(i), map[bool]fastpath.Path{true: fastpath.Generic}[i == 8], sizes...))
	}
	for round := range 12 + testkit.Rounds(150) {
		jobs, wants := make([]modexp.CRTJob, 1+round%21), []*big.Int{}
		for i := range jobs {
			k := keys[(round+g.IntN(1+round%4))%len(keys)]
			x, e := new(big.Int).Abs(g.Operand(k.n)), g.Number(g.Width(k.n.BitLen()+70))
			switch p := k.primes[0]; g.IntN(8) {
			case 0:
				x, e = p, new(big.Int).Sub(p, big.NewInt(1))
			case 1:
				e.SetInt64(0)
			}
			jobs[i] = modexp.CRTJob{Z: make([]byte, k.crt.Size()), X: x.Bytes(), E: e.Bytes(), M: k.crt}
			if i > 0 && g.IntN(2) == 0 { // the slice of the job before, or all but its last byte
				shared := jobs[i-1].E
				jobs[i].E = shared[:max(len(shared)-g.IntN(2), 0)]
				e.SetBytes(jobs[i].E)
			}
			wants = append(wants, testkit.Exp(x, e, k.n))
			if x.Cmp(k.n) < 0 && i%2 == 0 {
				jobs[i].X = x.FillBytes(jobs[i].Z)
			}
		}
		if err := modexp.BatchCRTConstTime(t.Context(), jobs); err != nil {
			t.Fatal(err)
		}
		for i, job := range jobs {
			testkit.Expect(t, "BatchCRTConstTime", new(big.Int).SetBytes(job.Z), job.Err, wants[i], big.NewInt(int64(round)), big.NewInt(int64(i)))
		}
	}
}

func TestBadPrivateOperationsLeaveTheRest(t *testing.T) {
	key := testkit.Must(modexp.NewCRTConstTime([][]byte{{61}, {53}}))
	jobs := []modexp.CRTJob{{Z: []byte{9}, M: key}, {Z: []byte{9}}, {Z: []byte{9}, M: new(modexp.SecretCRT)}, {Z: []byte{9, 9}, X: []byte{65}, E: []byte{17}, M: key}}
	if err := modexp.BatchCRTConstTime(t.Context(), jobs); err != nil {
		t.Fatal(err)
	}
	for i, want := range []error{mulmod.ErrArgument, mulmod.ErrModulus, mulmod.ErrUnprepared, nil} {
		if !errors.Is(jobs[i].Err, want) || !bytes.Equal(jobs[i].Z, map[bool][]byte{false: {9}, true: big.NewInt(2790).Bytes()}[want == nil]) {
			t.Errorf("job %d: got %v, error %v", i, jobs[i].Z, jobs[i].Err)
		}
	}
}
