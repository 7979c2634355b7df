package modexp

import (
	"context"
	"fmt"
	"slices"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/internal/lanes"
	"github.com/modarith/modarith/internal/plumbing/args"
	"github.com/modarith/modarith/internal/plumbing/errs"
	"github.com/modarith/modarith/internal/plumbing/word"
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
	const run = 32 * lanes.Count
	results, vectors := make([]uint64, len(z)), fastpath.IFMA.Available()
	spread(ctx, (len(z)+run-1)/run, func(part int) {
		i, end := part*run, min(part*run+run, len(z))
		for ; vectors && i+lanes.Count <= end; i += lanes.Count {
			type vector = [lanes.Count]uint64
			lanes.Exp64((*vector)(results[i:]), (*vector)(x[i:]), (*vector)(e[i:]), (*vector)(m[i:]))
		}
		for ; i+2 <= end; i += 2 {
			type pair = [2]uint64
			word.ExpPair((*pair)(results[i:]), (*pair)(x[i:]), (*pair)(e[i:]), (*pair)(m[i:]))
		}
		if i < end {
			results[i] = word.Exp(x[i], e[i:i+1], m[i])
		}
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	copy(z, results)
	return nil
}
