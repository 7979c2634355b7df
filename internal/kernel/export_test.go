package kernel

// WithRow runs test on a new family that has a copy of the row of like, and no case in dispatch.go.
// It borrows the row of None, so nothing else may use the table meanwhile.
func WithRow(like Family, test func(added Family)) {
	defer func(empty Descriptor) { table[None] = empty }(table[None])
	table[None] = table[like]
	test(None)
}

// As returns a calculator with the constants of c, but for another family.
func (c *Calc) As(f Family) *Calc {
	k, other := *c.Modulus, *c
	k.family, other.Modulus = f, &k
	return &other
}

// Scan and Gather read the first entry of a table of two residues.
func (c *Calc) Scan(z, table []uint64)   { c.scan(z, table, 1, new([MaxLanes]uint64)) }
func (c *Calc) Gather(z, table []uint64) { c.gather(z, table, new([MaxLanes]uint64)) }
