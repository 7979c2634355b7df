// Package intpool lends temporaries for work in math/big.
package intpool

import (
	"math/big"
	"sync"
)

// Ints is scratch for work in math/big. It never holds secrets.
type Ints [4]big.Int

var ints = sync.Pool{New: func() any { return new(Ints) }}

// Get returns pooled integers of any value, to be given back with Put.
func Get() *Ints { return ints.Get().(*Ints) }

// Put returns t to the pool.
func (t *Ints) Put() {
	for i := range t {
		if cap(t[i].Bits()) > maxKeptWords {
			dropIfIdle(&t[i])
		}
	}
	ints.Put(t)
}
