//go:build (amd64 || arm64) && !purego

package scalar

var AddOrSub = addOrSub

// Chunks has the kernels for each width of chunk.
var Chunks = map[int]struct {
	Mul    func(t, x, y *uint64, n int)
	Cross  func(t, x *uint64, n int)
	Reduce func(t, consts *uint64, n int, carry uint64) uint64
}{
	4: {mulChunk4, crossChunk4, reduceChunk4},
	5: {mulChunk5, crossChunk5, reduceChunk5},
	6: {mulChunk6, crossChunk6, reduceChunk6},
	7: {mulChunk7, crossChunk7, reduceChunk7},
	8: {mulChunk8, crossChunk8, reduceChunk8},
}
