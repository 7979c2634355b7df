package consttime

import (
	"github.com/modarith/modarith/internal/plumbing/nat"
	"github.com/modarith/modarith/internal/plumbing/secret"
)

// A Choice is a secret truth value, 0 or 1. Combine choices with &, | and ^, and never
// branch on one. Where a function takes a Choice, it reads only the lowest bit.
type Choice uint64

// Not returns the opposite of c.
func (c Choice) Not() Choice { return c&1 ^ 1 }

// BoolVarTime makes c public.
func (c Choice) BoolVarTime() bool { return secret.Reveal(c.bit()) }

func (c Choice) bit() nat.Choice { return nat.Choice(c & 1) }

// release returns *v and wipes it. A word that a method takes or returns lies in the method's
// own frame, which is above the stack that package secret wipes. A named result would be
// written there again on return, so the methods have none.
//
//go:noinline
func release[Word ~uint64](v *Word) Word {
	value := *v
	*v = 0
	return value
}
