package compat

import (
	"io"
	"math/big"
	"testing"

	"github.com/modarith/modarith/internal/rings/basecache"
)

// HasTable reports whether Exp would find a table for x^y mod |m|. Asking counts as a use.
func HasTable(x, y, m *big.Int) bool {
	key, tracked := basecache.KeyOf(x, y, new(big.Int).Abs(m))
	if !tracked {
		return false
	}
	table, _ := remembered.Find(key)
	if table != nil {
		remembered.Release(table)
	}
	return table != nil
}

// SetSystemRandom replaces the operating system's generator until the end of the test.
func SetSystemRandom(t *testing.T, r io.Reader) {
	old := systemRandom
	systemRandom = r
	t.Cleanup(func() { systemRandom = old })
}
