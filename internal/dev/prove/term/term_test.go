package term

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/modarith/modarith/internal/dev/prove/z3"
)

// Random programs on words, run beside the same operations on uint64. Every rule that simplifies must keep
// the value, every interval must hold it, and an expansion must add up to it. In each theory, z3 must find
// it possible, and in bits, find no other.
func TestRandomPrograms(t *testing.T) {
	solver, err := z3.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	g, random := New(solver), rand.New(rand.NewPCG(1, 1))
	for round := range 3000 {
		g.Reset()
		values, words, inputs := randomProgram(g, random)
		last := values[len(values)-1]
		for i, v := range values {
			if got := g.Example(v).Uint64(); got != words[i] {
				t.Fatalf("round %d: value %d is %#x, want %#x", round, i, got, words[i])
			}
		}
		for _, lows := range []bool{false, true} {
			leaves, open := g.Expand(Of(last), Expansion{Lows: lows})
			if open == Zero && g.Total(g.Settle(leaves)).Sub(g.Example(last).Weight()).Sign() != 0 {
				t.Fatalf("round %d: the expansion has another value", round)
			}
		}
		g.CheckIntervals()
		if round%10 != 0 {
			continue
		}
		isExample := g.Equal(last, g.Const(g.Example(last)))
		for _, theory := range []Theory{Bits, Linear, Reals} {
			if g.Implies(Question{Theory: theory, Given: inputs, Claims: []Value{g.Holds(g.Not(isExample))}}) {
				t.Fatalf("round %d: theory %d rules out the true value", round, theory)
			}
		}
		if !g.Implies(Question{Theory: Bits, Given: inputs, Claims: []Value{g.Holds(isExample)}}) {
			t.Fatalf("round %d: bits allow a false value", round)
		}
	}
}

// randomProgram also returns facts that fix the inputs at their examples.
func randomProgram(g *Graph, random *rand.Rand) (values []Value, words []uint64, inputs []Value) {
	for _, bits := range []int{1, 1, 12, 52, 64, 64} {
		ones := Ones(bits).Uint64()
		x := [...]uint64{0, ones, random.Uint64() & ones}[random.IntN(3)]
		v := g.Input(Int{}, Ones(bits), Word(x))
		values, words, inputs = append(values, v), append(words, x), append(inputs, g.Same(v, g.Const(Word(x)))...)
	}
	for range 8 {
		i, j, k := random.IntN(len(values)), len(values)-1-random.IntN(3), 1+random.IntN(63)
		a, b, x, y := values[i], values[j], words[i], words[j]
		if random.IntN(4) == 0 {
			x = [...]uint64{1<<k - 1, -(1 << k), 1 << k}[random.IntN(3)]
			a = g.Const(Word(x))
		}
		all := []struct {
			value func() Value
			word  uint64
		}{
			{func() Value { return g.Add(a, b) }, x + y},
			{func() Value { return g.Sub(a, b) }, x - y},
			{func() Value { return g.And(a, b) }, x & y},
			{func() Value { return g.Or(a, b) }, x | y},
			{func() Value { return g.Xor(a, b) }, x ^ y},
			{func() Value { return g.Neg(b) }, -y},
			{func() Value { return g.Scale(g.Unsigned(b), Pow2(k)) }, y << k},
			{func() Value { return g.High(g.Unsigned(b), k) }, y >> k},
			{func() Value { return g.High(g.Signed(b), k) }, uint64(int64(y) >> k)},
			{func() Value { return g.Bit(b, k) }, y >> k & 1},
			{func() Value { return g.Less(g.Unsigned(a), g.Unsigned(b)) }, truth(x < y).Uint64()},
			{func() Value { return g.Equal(g.Unsigned(a), g.Unsigned(b)) }, truth(x == y).Uint64()},
			{func() Value { return g.Select(values[0], a, b) }, [...]uint64{y, x}[words[0]]},
		}
		op := all[random.IntN(len(all))]
		values, words = append(values, op.value()), append(words, op.word)
	}
	return values, words, inputs
}

func TestWeightsAgainstRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	rat := func(w Weight) *big.Rat {
		return new(big.Rat).SetFrac(w.Shl(999).Floor(), new(big.Int).Lsh(big.NewInt(1), 999))
	}
	draw := func() Weight { return Weigh(int64(random.Uint64())>>random.IntN(64), random.IntN(140)-70) }
	for range 20000 {
		a, b := draw().Add(draw()), draw()
		sum, product := new(big.Rat).Add(rat(a), rat(b)), new(big.Rat).Mul(rat(a), rat(b))
		if rat(a.Add(b)).Cmp(sum) != 0 || rat(a.Mul(b)).Cmp(product) != 0 || a.Less(b) != (rat(a).Cmp(rat(b)) < 0) {
			t.Fatalf("%v and %v", rat(a), rat(b))
		}
	}
}
