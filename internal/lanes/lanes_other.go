//go:build !amd64 || purego

package lanes

func (g *group) mul(z, x, y []uint64)                       { g.mulPortable(z, x, y) }
func pick(z, table []uint64, offsets *[Count]uint64)        { scanPortable(z, table, offsets) }
func scan(z, table []uint64, offsets *[Count]uint64, _ int) { scanPortable(z, table, offsets) }
func raise64(state *[8 * Count]uint64, bits int)            { raise64Portable(state, bits) }
