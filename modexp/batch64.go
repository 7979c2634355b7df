package modexp

import (
	"context"
	"fmt"
	"slices"

	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/rings/mod64"
)

// Batch64 sets z[i] = x[i]^e[i] mod m[i], as [Batch] would. The slices must have
// one length, and z may be one of the others. On any error, z is untouched.
func Batch64(ctx context.Context, z, x, e, m []uint64) error {
	for _, in := range [...][]uint64{x, e, m} {
		if err := args.SameLength(len(z), len(in)); err != nil {
			return err
		}
	}
	if i := slices.Index(m, 0); i >= 0 {
		return fmt.Errorf("index %d: %w", i, errs.ErrZeroModulus)
	}
	const run = 256
	results := make([]uint64, len(z))
	spread(ctx, (len(z)+run-1)/run, func(part int) {
		i, end := part*run, min(part*run+run, len(z))
		mod64.ExpEach(results[i:end], x[i:end], e[i:end], m[i:end])
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	copy(z, results)
	return nil
}
