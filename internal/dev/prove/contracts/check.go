// Package contracts says what each routine must do, and proves it. A contract is a function that sets
// up the inputs, states what it needs of them, calls the routine, and states what holds of the outputs.
// list.go lists them.
package contracts

// This file is the frame in which a contract runs.

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/modarith/modarith/internal/dev/prove/machine"
	"github.com/modarith/modarith/internal/dev/prove/term"
	"github.com/modarith/modarith/internal/dev/prove/whole"
)

// A check is one case of a contract: one way through its choices, and through the routine's branches.
type check struct {
	*term.Graph
	*whole.System
	*machine.Machine
	program *machine.Program

	script  []int    // the choices to make first; the rest are 0
	choices []choice // those made so far
	labels  []string
	decided map[term.Value]bool // the conditions of the branches on data
	path    []term.Value        // the same, as values that are at least 0

	random  *rand.Rand // of the example
	extreme bool       // whether the example favours digits such as 0 and all ones
	example *Example   // if set, the choices are random, the branches follow the example, and this records the call
}

type choice struct{ taken, of int }

// finished ends a case early, and with success.
type finished struct{}

// run reports a failure, with the case and the line.
func (c *check) run(contract func(*check)) (err error) {
	c.Reset()
	c.System, c.Machine, c.decided = whole.New(c.Graph), machine.New(c.Graph), map[term.Value]bool{}
	c.Decide = c.decide
	defer func() {
		switch reason := recover().(type) {
		case nil, finished:
		case term.Error:
			line := c.Line
			if line == 0 {
				line = c.program.Line
			}
			err = fmt.Errorf("%s:%d: %s(%s): %w", c.program.Path, line, c.program.Name, strings.Join(c.labels, ", "), reason)
		default:
			panic(reason)
		}
	}()
	contract(c)
	if c.example != nil {
		c.CheckIntervals()
	}
	return nil
}

// proveAll runs the contract once for each way through its choices, and returns how many those are.
func proveAll(g *term.Graph, p *machine.Program, contract func(*check)) (cases int, err error) {
	for script := []int{}; script != nil; cases++ {
		c := &check{Graph: g, program: p, script: script, random: rand.New(rand.NewPCG(1, 1))}
		if err := c.run(contract); err != nil {
			return cases, err
		}
		script = nextScript(c.choices)
	}
	return cases, nil
}

// nextScript counts like an odometer. It returns nil after the last.
func nextScript(made []choice) (script []int) {
	for len(made) > 0 && made[len(made)-1].taken == made[len(made)-1].of-1 {
		made = made[:len(made)-1]
	}
	for _, c := range made {
		script = append(script, c.taken)
	}
	if script != nil {
		script[len(script)-1]++
	}
	return script
}

func (c *check) choose(of int) (taken int) {
	if c.example != nil {
		return c.random.IntN(of)
	}
	if len(c.choices) < len(c.script) {
		taken = c.script[len(c.choices)]
	}
	c.choices = append(c.choices, choice{taken, of})
	return taken
}

// among returns each of the values in some case.
func (c *check) among(name string, values ...int) int {
	value := values[c.choose(len(values))]
	c.labels = append(c.labels, fmt.Sprint(name, "=", value))
	return value
}

// each is among for all numbers from first to last.
func (c *check) each(name string, first, last int) int {
	return c.among(name, steps(first, last, 1)...)
}

func (c *check) either(name string) bool { return c.among(name, 0, 1) == 1 }

func steps(first, last, step int) (values []int) {
	for value := first; value <= last; value += step {
		values = append(values, value)
	}
	return values
}

func (c *check) decide(condition term.Value) bool {
	holds, known := c.decided[condition]
	if known {
		return holds
	}
	if c.example != nil {
		holds = c.Graph.Example(condition) == term.Small(1)
	} else {
		holds = c.either(fmt.Sprint("jump at line ", c.Line))
	}
	if c.decided[condition] = holds; !holds {
		condition = c.Not(condition)
	}
	c.path = append(c.path, c.Holds(condition))
	return holds
}

// call runs the routine, and returns its result if it has one.
func (c *check) call(args ...term.Value) term.Value {
	if c.example != nil {
		return c.record(args)
	}
	return c.Call(c.program, args)
}

// flag returns an argument of type bool, of which Go defines only the low byte.
func (c *check) flag(value int) term.Value { return c.Join(c.Int(value), c.word(56), 8) }

// reads returns memory that holds the words, and that the routine may only read.
func (c *check) reads(name string, words ...term.Value) *machine.Region {
	return c.NewRegion(name, false, words)
}

// updates returns memory that holds the words, and that the routine may read and write.
func (c *check) updates(name string, words ...term.Value) *machine.Region {
	return c.NewRegion(name, true, words)
}

// writes is updates of n words that may hold anything.
func (c *check) writes(name string, n int) *machine.Region { return c.updates(name, c.Unknowns(n)...) }

// congruent proves that a = b modulo 2^bits, or exactly if bits is 0.
func (c *check) congruent(what string, a, b term.Sum, bits int) {
	switch r, left := c.Residue(a.Minus(b), bits); {
	case left != nil:
		term.Failf("%s is not proved; left over: %s", what, c.Leftovers(left))
	case r.Sign() != 0:
		term.Failf("%s is off by %v", what, r.Floor())
	}
}

func (c *check) equal(what string, a, b term.Sum) { c.congruent(what, a, b, 0) }

// sameWord proves that a and b are the same word, however they were chosen.
func (c *check) sameWord(what string, a, b term.Value) {
	c.implies(what, a, term.Question{Theory: term.Bits, Claims: c.Same(c.Unsigned(a), c.Unsigned(b))})
}

// implies proves claims about a value.
func (c *check) implies(what string, about term.Value, q term.Question) {
	if !c.Implies(q) {
		term.Failf("%s is not proved of %s", what, c.Describe(about))
	}
}

// assume returns preconditions on single words, as values that are at least 0. The example must meet them.
func (c *check) assume(given ...term.Value) []term.Value {
	for _, v := range given {
		if c.Graph.Example(v).Big().Sign() < 0 {
			term.Failf("no input is known that meets the precondition")
		}
	}
	return given
}
