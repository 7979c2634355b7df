package arena

import (
	"math/bits"
	"sync"
)

// A Block is pooled memory. Each length has a pool of its own, which only work of about
// that size touches, so the collector frees a large block however busy small work is.
type Block struct {
	Words []uint64 // not cleared; the length is a power of two
}

// minBlockWords is the length of the shortest block, which spares small work a series of tiny
// ones.
const minBlockWords = 64

// blocks[k] holds the blocks of 2^k words.
var blocks [bits.UintSize]sync.Pool

func sizeClass(words int) int { return bits.Len(uint(max(words, minBlockWords) - 1)) }

// Borrow returns a block of at least n words, to be given back with Return.
func Borrow(n int) *Block {
	class := sizeClass(n)
	if b, ok := blocks[class].Get().(*Block); ok {
		return b
	}
	return &Block{Words: make([]uint64, 1<<class)}
}

// Return gives b back to its pool.
func (b *Block) Return() { blocks[sizeClass(len(b.Words))].Put(b) }
