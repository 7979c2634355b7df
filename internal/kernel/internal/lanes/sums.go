package lanes

// SumAndDifference sets sum = x + y and difference = x - y + 2m, in digits of that width, for
// either member of the family. Each output may be either input. It reduces nothing: for x and
// y below 2m both are below 4m, and if R >= 16m a product of two such is below 2m again.
func SumAndDifference(sum, difference, x, y, consts []uint64, digitBits int) {
	last := len(sum) - 1
	_, _, _, _ = difference[last], x[last], y[last], consts[Count+last]
	sums(sum, difference, x, y, consts[Count:], digitBits)
}
