//go:build !amd64 || purego

package vec

import (
	"github.com/holiman/uint256"

	"github.com/modarith/modarith/internal/plumbing/word"
)

// Mul leaves every element to the caller.
func (*Word) Mul(_, _, _ []uint64) int { return 0 }

// Scale leaves every element to the caller.
func (*Word) Scale(_, _ []uint64, _ uint64) int { return 0 }

// Dot leaves every element to the caller.
func (*Word) Dot(_ *word.Sum, _, _ []uint64) int { return 0 }

// Mul leaves every element to the caller.
func (*Wide) Mul(_, _, _ []uint256.Int) int { return 0 }

// Scale leaves every element to the caller.
func (*Wide) Scale(_, _ []uint256.Int, _ *uint256.Int) int { return 0 }

// DotWide leaves every element to the caller.
func DotWide(_ *[10]uint64, _, _ []uint256.Int) int { return 0 }

func walk(*Walks, int, uint64) int { panic("vec: this build has no IFMA") }
