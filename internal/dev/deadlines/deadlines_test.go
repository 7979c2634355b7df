package deadlines

import (
	"context"
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"math/big"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/modarith/modarith/binomial"
	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/modexp"
	"github.com/modarith/modarith/power"
	"github.com/modarith/modarith/prime"
)

// A fuse is a context that cancels itself when it has been looked at often enough.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func newFuse(t *testing.T, looks int64) *fuse {
	f := new(fuse)
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.left.Store(looks)
	return f
}

func (f *fuse) look() context.Context {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context
}

func (f *fuse) Err() error            { return f.look().Err() }
func (f *fuse) Done() <-chan struct{} { return f.look().Done() }

func allocations() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

func TestEveryFunctionGivesUp(t *testing.T) {
	for _, r := range table(1 << 18) {
		t.Run(r.function+"/"+r.input, func(t *testing.T) {
			for _, looks := range []int64{0, 1, 2, 4, 8, 100} {
				ctx, z, before := newFuse(t, looks), number(-7), allocations()
				// A function may keep the Done channel and never ask the context again.
				// The timer ends such a call, and the test holds whenever it fires.
				timer := time.AfterFunc(5*time.Millisecond, ctx.cancel)
				err := r.call(ctx, z)
				timer.Stop()
				if !errors.Is(err, context.Canceled) || z.Cmp(number(-7)) != 0 {
					t.Errorf("cancelled at look %d: the error is %v, and the output has %d bits", looks, err, z.BitLen())
				}
				// Looks and allocations stand for work. A batch looks once for each block of jobs.
				if r.input == "many jobs" {
					continue
				}
				if late := -ctx.left.Load(); late > 50 {
					t.Errorf("cancelled at look %d: it looked %d more times", looks, late)
				}
				if count := allocations() - before; looks == 0 && count > 1000 {
					t.Errorf("cancelled from the start: it allocated %d times", count)
				}
			}
		})
	}
}

// takingContext returns the exported functions of the library that take a context.
func takingContext(t *testing.T) (names []string) {
	root := os.DirFS("../../..")
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "internal", "cmd", "examples", "bench", "fuzz", "testdata"}, entry.Name()):
			return fs.SkipDir
		case filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file := testkit.Must(parser.ParseFile(token.NewFileSet(), path, testkit.Must(fs.ReadFile(root, path)), 0))
		for _, decl := range file.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok || !f.Name.IsExported() || !slices.ContainsFunc(f.Type.Params.List, func(p *ast.Field) bool {
				return types.ExprString(p.Type) == "context.Context"
			}) {
				continue
			}
			name := f.Name.Name
			if f.Recv != nil {
				name = strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*") + "." + name
			}
			names = append(names, file.Name.Name+"."+name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return names
}

func TestEveryFunctionHasARow(t *testing.T) {
	var covered []string
	for _, r := range table(1 << 16) {
		covered = append(covered, r.function)
	}
	slices.Sort(covered)
	if covered, want := slices.Compact(covered), slices.Sorted(slices.Values(takingContext(t))); !slices.Equal(covered, want) {
		t.Errorf("the table covers\n%v\nbut the functions that take a context are\n%v", covered, want)
	}
}

// TestFactorKeepsTheProduct stops Factor at each look. What it returns must multiply to n.
func TestFactorKeepsTheProduct(t *testing.T) {
	n := new(big.Int).Exp(number(2*3*3*101), number(600), nil)
	n.Mul(n, new(big.Int).Exp(number(65537), number(7), nil))
	for looks := int64(0); ; looks += 1 + looks/8 {
		ctx := newFuse(t, looks)
		primes, product, err := prime.Factor(ctx, n)
		for _, p := range primes {
			product.Mul(product, p)
		}
		if product.Cmp(n) != 0 || !slices.IsSortedFunc(primes, (*big.Int).Cmp) || !errors.Is(err, ctx.Context.Err()) {
			t.Fatalf("cancelled at look %d: %d primes and the error %v", looks, len(primes), err)
		}
		if err == nil {
			return
		}
	}
}

func TestResultsIgnoreTheKindOfContext(t *testing.T) {
	long, m, longer := twoTo(1<<20, -1), twoTo(65535, 3), dense(1<<18, 1)
	x := dense(1<<19, 2)
	exp := func(x, e, m *big.Int) func(context.Context, *big.Int) error {
		return func(ctx context.Context, z *big.Int) error {
			jobs := []modexp.Job{{Z: z, X: x, E: e, M: m}}
			return errors.Join(modexp.Batch(ctx, jobs), jobs[0].Err)
		}
	}
	choose := func(n, k *big.Int, m int64) func(context.Context, *big.Int) error {
		return func(ctx context.Context, z *big.Int) error { return binomial.Big(ctx, z, n, k, number(m)) }
	}
	// In base 7, sixes has 30,001 digits 6. Modulo 7, C(6, 2) is 1 and C(6, 1) is -1.
	sixes := new(big.Int).Exp(number(7), number(30_001), nil)
	sixes.Sub(sixes, number(1))
	for name, c := range map[string]struct {
		call func(context.Context, *big.Int) error
		want *big.Int
	}{
		"a power of 1":              {exp(number(1), long, m), number(1)},
		"a power of 0":              {exp(number(0), long, m), number(0)},
		"an even base modulo 2^k":   {exp(number(6), long, twoTo(65535, 0)), number(0)},
		"a long cube":               {exp(x, number(3), longer), new(big.Int).Exp(x, number(3), longer)},
		"a long inverse":            {exp(number(2), number(-1), longer), new(big.Int).ModInverse(number(2), longer)},
		"Lucas modulo 2":            {choose(twoTo(65537, -1), twoTo(65536, 0), 2), number(1)},
		"Lucas with a larger digit": {choose(twoTo(65537, -3), twoTo(65536, 2), 2), number(0)},
		"Lucas with digits 6 and 2": {choose(sixes, new(big.Int).Quo(sixes, number(3)), 7), number(1)},
		"Lucas with digits 6 and 1": {choose(sixes, new(big.Int).Quo(sixes, number(6)), 7), number(6)},
		"Fibonacci of -90": {func(ctx context.Context, z *big.Int) error { return power.Fibonacci(ctx, z, number(-90), longer) },
			new(big.Int).Sub(longer, number(2880067194370816120))},
		"lambda of a long power": {func(ctx context.Context, z *big.Int) error {
			lambda, err := prime.Lambda(ctx, new(big.Int).Lsh(new(big.Int).Exp(number(3), number(20_000), nil), 20_000))
			if err == nil {
				z.Set(lambda)
			}
			return err
		}, new(big.Int).Lsh(new(big.Int).Exp(number(3), number(19_999), nil), 19_998)},
	} {
		for _, ctx := range []context.Context{context.Background(), t.Context()} {
			z := new(big.Int)
			if err := c.call(ctx, z); err != nil || z.Cmp(c.want) != 0 {
				t.Errorf("%s under %v: a wrong value, or the error %v", name, ctx, err)
			}
		}
	}
}
