package modexp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/fuzz"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
)

// mixedJobs returns jobs of similar widths, so that they share lanes, and some others.
func mixedJobs(g *fuzz.Generator, count, bits int) (jobs []modexp.Job) {
	expBits := max(min(bits, 200000/bits), 16)
	for range count {
		m, e := g.Modulus(bits-g.IntN(min(bits, 40))), g.Number(expBits-g.IntN(4))
		switch g.IntN(12) {
		case 0:
			m = g.Modulus(g.Width(bits))
		case 1:
			e = g.Exponent(expBits)
		case 2:
			e.Neg(e)
		}
		jobs = append(jobs, modexp.Job{X: g.Operand(m), E: e, M: m})
	}
	return jobs
}

func checkBatch(t *testing.T, jobs []modexp.Job) {
	t.Helper()
	secrets := make([]modexp.SecretJob, len(jobs))
	for i, job := range jobs {
		secrets[i] = modexp.SecretJob{Z: make([]byte, len(job.M.Bytes())), X: job.X.Bytes(), E: job.E.Bytes(), M: padded(job.M)}
	}
	if err := errors.Join(modexp.Batch(t.Context(), jobs), modexp.BatchConstTime(t.Context(), secrets)); err != nil {
		t.Fatal(err)
	}
	for i, job := range jobs {
		testkit.Expect(t, "Batch", job.Z, job.Err, testkit.Exp(job.X, job.E, job.M), job.X, job.E, job.M)
		var want *big.Int
		if job.M.Bit(0) == 1 {
			want = testkit.Exp(new(big.Int).Abs(job.X), new(big.Int).Abs(job.E), job.M)
		}
		testkit.Expect(t, "BatchConstTime", new(big.Int).SetBytes(secrets[i].Z), secrets[i].Err, want, job.X, job.E, job.M)
	}
}

func TestBatchOfEverySize(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(20)
	for count := range 18 {
		for range testkit.Rounds(20) {
			checkBatch(t, mixedJobs(g, count, g.Width(1300)))
		}
	}
}

// Many short jobs span several blocks, and share tasks. A shorter batch then reuses
// the scratch of a longer one.
func TestBatchOfManyShortJobs(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(25)
	for _, count := range []int{1100, 257, 256, 600} {
		checkBatch(t, mixedJobs(g, count, 110+g.IntN(200)))
	}
}

func TestBatchAtEveryLaneWidth(t *testing.T) {
	t.Parallel()
	g := fuzz.NewGenerator(21)
	for _, bits := range append(testkit.Boundaries(2200), 4096, 8192, 16384, 16385) {
		if bits%52 < 50 && bits <= 2200 || testing.Short() && bits > 4096 {
			continue
		}
		jobs := make([]modexp.Job, 8)
		for i := range jobs {
			m := g.Number(bits)
			jobs[i] = modexp.Job{X: new(big.Int).Mod(g.Operand(m.SetBit(m, 0, 1)), m), E: g.Number(24), M: m}
		}
		checkBatch(t, jobs)
	}
}

func TestBatchReadsBeforeItWrites(t *testing.T) {
	m, e := new(big.Int).Set(testkit.Fields()[0]), big.NewInt(65537)
	jobs, wants := make([]modexp.Job, 20), make([]*big.Int, 20)
	for i := range jobs {
		jobs[i] = modexp.Job{X: big.NewInt(int64(i)), E: e, M: m}
		wants[i] = testkit.Exp(jobs[i].X, e, m)
	}
	for i := range jobs[2:] {
		jobs[i+2].Z = jobs[i].X
	}
	jobs[0].Z, jobs[1].Z = m, e
	untouched := big.NewInt(42)
	jobs = append(jobs, modexp.Job{Z: untouched, X: e, E: e}, modexp.Job{Z: untouched, M: m}, modexp.Job{Z: untouched, X: m, E: big.NewInt(-65537), M: m})
	if err := modexp.Batch(t.Context(), jobs); err != nil {
		t.Fatal(err)
	}
	for i, job := range jobs {
		testkit.Expect(t, fmt.Sprint("job ", i), job.Z, job.Err, append(wants, nil, nil, nil)[i])
	}
	testkit.Expect(t, "a failed job's Z", untouched, nil, big.NewInt(42))
}

func TestBatchObeysContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	m := fuzz.NewGenerator(22).Number(2048)
	jobs := slices.Repeat([]modexp.Job{{X: big.NewInt(3), E: m, M: m.SetBit(m, 0, 1)}}, 20000)
	err, last := modexp.Batch(ctx, jobs), jobs[len(jobs)-1]
	if !errors.Is(err, context.DeadlineExceeded) || !errors.Is(last.Err, context.DeadlineExceeded) || last.Z != nil {
		t.Errorf("error %v; the last job has %v, error %v", err, last.Z, last.Err)
	}
	z, secrets := []uint64{42}, []modexp.SecretJob{{Z: []byte{42}, M: []byte{7}}}
	_, errTables := testkit.Must(modexp.New(m)).NewFixedBase(ctx, m, 100, 0)
	for i, err := range []error{
		modexp.Batch64(ctx, z, z, z, z), modexp.BatchConstTime(ctx, secrets), errTables,
		testkit.Must(modexp.New(m)).MultiExp(ctx, new(big.Int), ints(2), ints(3)),
	} {
		if !errors.Is(err, context.DeadlineExceeded) || z[0] != 42 || secrets[0].Z[0] != 42 {
			t.Errorf("call %d: error %v", i, err)
		}
	}
}

// Left to finish, each of these would take minutes.
func TestOneLongJobObeysContext(t *testing.T) {
	long, three := new(big.Int).Lsh(big.NewInt(1), 1<<24), big.NewInt(3)
	even := new(big.Int).Lsh(big.NewInt(1), 1<<18)
	odd := new(big.Int).Add(new(big.Int).Lsh(big.NewInt(1), 1<<15), three)
	for i, work := range []func(context.Context) error{
		func(ctx context.Context) error { return modexp.Batch(ctx, []modexp.Job{{X: three, E: long, M: odd}}) },
		func(ctx context.Context) error {
			return modexp.Batch(ctx, []modexp.Job{{X: three, E: new(big.Int).Sub(even, three), M: even}})
		},
		func(ctx context.Context) error {
			return modexp.BatchConstTime(ctx, []modexp.SecretJob{{Z: odd.Bytes(), E: long.Bytes(), M: odd.Bytes()}})
		},
		func(ctx context.Context) error { return modexp.Tower(ctx, new(big.Int), []*big.Int{three, long}, odd) },
		func(ctx context.Context) error {
			_, err := testkit.Must(modexp.New(odd)).NewFixedBase(ctx, three, 1<<24, 0)
			return err
		},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if err := work(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("call %d: error %v", i, err)
		}
		cancel()
	}
}

func TestBatch64(t *testing.T) {
	g := fuzz.NewGenerator(23)
	for round := range testkit.Rounds(1000) {
		var x, e, m, want []uint64
		for range round%18 + round/900*300 {
			mod := g.Modulus(g.Width(64))
			x, e, m = append(x, g.Operand(mod).Uint64()), append(e, g.Exponent(64).Uint64()), append(m, mod.Uint64())
			want = append(want, testkit.Exp(testkit.Big(x[len(x)-1]), testkit.Big(e[len(e)-1]), mod).Uint64())
		}
		if err := modexp.Batch64(t.Context(), x, x, e, m); err != nil || !slices.Equal(x, want) {
			t.Fatalf("^%v mod %v: got %v, error %v; want %v", e, m, x, err, want)
		}
	}
	// In the lanes, this power ends 512 above its modulus.
	eight := func(x uint64) []uint64 { return slices.Repeat([]uint64{x}, 8) }
	z := eight(0)
	if err := modexp.Batch64(t.Context(), z, eight(1<<27), eight(130), eight(0xffffffff00000001)); err != nil || z[0] != 1<<54 {
		t.Errorf("got %v, error %v", z, err)
	}
	z = []uint64{2, 0}
	if modexp.Batch64(t.Context(), z, z, z, z) == nil || modexp.Batch64(t.Context(), z, z, z, z[:1]) == nil || z[0] != 2 {
		t.Error("a zero modulus or a short slice is no error, or changes z")
	}
}

// anyPath picks a path that serves m, and half of the time the automatic choice.
func anyPath(g *fuzz.Generator, m *big.Int) modexp.Option {
	paths := testkit.Serving(m, fastpath.Select)
	return modexp.WithPath(paths[g.IntN(2)*g.IntN(len(paths))])
}

func onAnyPath(g *fuzz.Generator, m *big.Int) *modexp.Modulus {
	return testkit.Must(modexp.New(m, anyPath(g, m)))
}

func TestFixedBase(t *testing.T) {
	t.Parallel()
	g, z := fuzz.NewGenerator(24), new(big.Int)
	for range testkit.Rounds(400) {
		m, expBits, budget := g.Modulus(g.Width(2200)), g.Width(400), 2000<<g.IntN(8)
		base, prepared := g.Operand(m), onAnyPath(g, m)
		f := testkit.Must(prepared.NewFixedBase(t.Context(), base, expBits, budget))
		if f.TableBytes() > budget {
			t.Fatalf("%d bytes for a budget of %d", f.TableBytes(), budget)
		}
		for _, e := range []*big.Int{g.Number(expBits), g.Number(expBits + 1 + g.IntN(80)), g.Exponent(expBits), new(big.Int).Neg(g.Number(expBits))} {
			want := testkit.Exp(base, e, m)
			testkit.Expect(t, "Exp", z, f.Exp(z, e), want, base, e, m)
			if e.Sign() >= 0 && prepared.Plan().ConstTime() != fastpath.Auto {
				out := make([]byte, prepared.Size())
				err := f.ExpConstTime(out, e.Bytes())
				testkit.Expect(t, "ExpConstTime", z.SetBytes(out), err, want, base, e, m)
			}
		}
	}
	m := testkit.Must(modexp.New(testkit.Fields()[0]))
	for _, bad := range [][2]int{{0, 0}, {1 << 30, 0}, {256, -1}, {256, 100}} {
		if _, err := m.NewFixedBase(t.Context(), z, bad[0], bad[1]); err == nil {
			t.Errorf("%d bits in %d bytes is no error", bad[0], bad[1])
		}
	}
}

func TestMultiExp(t *testing.T) {
	t.Parallel()
	g, z := fuzz.NewGenerator(25), new(big.Int)
	for round := range testkit.Rounds(400) {
		m, terms, expBits := g.Modulus(g.Width(1100)), round%18, g.Width(300)
		if round%20 == 19 { // enough for Pippenger's method
			terms, expBits = 600, 40
		}
		var xs, es []*big.Int
		want := testkit.Exp(m, new(big.Int), m)
		for range terms {
			x, e := g.Operand(m), g.Exponent(expBits)
			if g.IntN(4) > 0 || terms > 18 {
				e = g.Number(expBits)
				for testkit.Inverse(x, m) == nil { // or the product would soon be 0
					x = g.Operand(m)
				}
			}
			if power := testkit.Exp(x, e, m); power == nil || want == nil {
				want = nil
			} else {
				want = testkit.Mul(want, power, m)
			}
			xs, es = append(xs, x), append(es, e)
		}
		testkit.Expect(t, "MultiExp", z, onAnyPath(g, m).MultiExp(t.Context(), z, xs, es), want, m)
	}
}
