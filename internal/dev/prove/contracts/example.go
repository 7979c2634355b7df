package contracts

// This file runs a contract on one example, so that a test can compare the model with the real routine.

import (
	"math/big"
	"math/rand/v2"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
)

// An Example is a call with inputs that meet the contract, and what the model makes of it.
type Example struct {
	Args          []Arg
	Before, After [][]uint64 // the words of each region
	Result        uint64     // if the routine has one
}

// An Arg is a word, or if Region is not negative, the address of that byte in a region.
type Arg struct {
	Region int
	Word   uint64
}

// Example proves one case of the contract, chosen by the seed. It also checks that the example keeps
// within every interval that the proof relied on.
func (c Contract) Example(g *term.Graph, p *machine.Program, seed uint64) (*Example, error) {
	run := &check{Graph: g, program: p, random: rand.New(rand.NewPCG(seed, 2)), extreme: seed%3 != 0, example: &Example{}}
	return run.example, run.run(c.check)
}

func (c *check) record(args []term.Value) term.Value {
	regions := c.Regions
	snapshot := func() (all [][]uint64) {
		for _, r := range regions {
			words := make([]uint64, len(r.Words))
			for i, v := range r.Words {
				if v != machine.Forbidden {
					words[i] = c.Graph.Example(v).Uint64()
				}
			}
			all = append(all, words)
		}
		return all
	}
	*c.example = Example{Before: snapshot()}
	for _, v := range args {
		arg := Arg{-1, c.Graph.Example(v).Uint64()}
		if _, isConstant := c.Constant(v); isConstant {
			around, offset := c.Locate(arg.Word)
			for i, r := range regions {
				if r == around {
					arg = Arg{i, uint64(offset)}
				}
			}
		}
		c.example.Args = append(c.example.Args, arg)
	}
	result := c.Call(c.program, args)
	c.example.After, c.example.Result = snapshot(), c.Graph.Example(result).Uint64()
	return result
}

// exampleWord returns a number below 2^bits.
func (c *check) exampleWord(bits int) uint64 {
	ones := term.Ones(bits).Uint64()
	if c.extreme {
		return [...]uint64{0, 1, ones - 1, ones, ones, ones, c.random.Uint64()}[c.random.IntN(7)] & ones
	}
	return c.random.Uint64() & ones
}

// exampleBelow returns a number below the limit, made of digits of that width.
func (c *check) exampleBelow(limit *big.Int, bits int) *big.Int {
	if limit.Sign() <= 0 {
		term.Failf("no input is known that meets the precondition")
	}
	x, most := new(big.Int), new(big.Int).Sub(limit, big.NewInt(1))
	for left := most.BitLen(); left > 0; left -= (left-1)%bits + 1 {
		x.Lsh(x, uint(bits)).Add(x, new(big.Int).SetUint64(c.exampleWord((left-1)%bits+1)))
	}
	if x.Cmp(limit) >= 0 && c.extreme {
		return most
	}
	return x.Mod(x, limit)
}

// digitOf returns digit i of x.
func digitOf(x *big.Int, i, bits int) uint64 {
	digit := new(big.Int).Rsh(x, uint(i*bits))
	return digit.And(digit, term.Ones(bits).Big()).Uint64()
}
