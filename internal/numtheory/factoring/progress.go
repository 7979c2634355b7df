package factoring

import (
	"context"
	"math/big"
)

// Progress is how far a factorization has come.
type Progress struct {
	Primes []*big.Int // found so far; valid only during the call
	Bits   int        // of the factors that are now sought
}

type watcherKey struct{}

// Watch returns a context under which each search first tells watcher of its progress, on
// the goroutine that called Factor.
func Watch(ctx context.Context, watcher func(Progress)) context.Context {
	return context.WithValue(ctx, watcherKey{}, watcher)
}

func report(ctx context.Context, p Progress) {
	if watcher, ok := ctx.Value(watcherKey{}).(func(Progress)); ok {
		watcher(p)
	}
}
