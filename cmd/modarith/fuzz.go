package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/fuzz"
)

func fuzzCommand() *cli.Command {
	return &cli.Command{
		Name: "fuzz", Category: tools, Usage: "check every path, or another program, on cases that aim at the usual faults",
		Description: `With --against, COMMAND gets one case a line on its standard input, such as
"exp 0x2 -0x3 0xb". It answers each with one line, flushed: a number in decimal or
0x hexadecimal, or "error". The exit status is 0 if all agree, and 1 if not.

Example:
  modarith fuzz --op mul --time 1s`,
		Flags: []cli.Flag{
			&cli.StringSliceFlag{Name: "op", Usage: fmt.Sprintf("check `OP`, one or more of %v (default: all, or with --against exp)", fuzz.Ops())},
			&cli.DurationFlag{Name: "time", Value: 10 * time.Second, Usage: "run for `DURATION`"},
			&cli.Uint64Flag{Name: "seed", Config: decimal, Usage: "start from the seed `N` (default: a random one)", HideDefault: true},
			&cli.StringFlag{Name: "against", OnlyOnce: true, Usage: "check the shell command `COMMAND`"},
			&cli.DurationFlag{Name: "reply-timeout", Value: 5 * time.Second, Usage: "wait `DURATION` for each answer of COMMAND"},
			&cli.IntFlag{Name: "max-bits", Config: decimal, Usage: "no operand has more than `N` bits", HideDefault: true},
			&cli.IntFlag{Name: "min-bits", Config: decimal, Usage: "no modulus has fewer than `N` bits", HideDefault: true},
			&cli.StringFlag{Name: "modulus", OnlyOnce: true, Usage: "use only the modulus `MOD`"},
			&cli.BoolFlag{Name: "odd", Usage: "only odd moduli"},
			&cli.BoolFlag{Name: "non-negative", Usage: "no negative operands"},
			&cli.BoolFlag{Name: "reduced", Usage: "bases and factors are below the modulus"},
			&cli.BoolFlag{Name: "no-errors", Usage: `no case whose answer is "error"`},
			&cli.BoolFlag{Name: "bad-modulus", Usage: `also moduli below 1, whose answer is "error"`},
			jsonFlag(),
		},
		Action: func(ctx context.Context, cmd *cli.Command) error {
			return withSession(cmd, func(s *session) error { return runFuzz(ctx, s) })
		},
	}
}

type fuzzReport struct {
	Seed    uint64      `json:"seed,string"`
	Counts  []fuzzCount `json:"counts"`
	Failure string      `json:"failure,omitempty"`
}

type fuzzCount struct {
	Op     fuzz.Op `json:"op"`
	Target string  `json:"target"`
	Cases  int     `json:"cases,string"`
}

// fuzzConfigs returns one for each operation to check.
func fuzzConfigs(ctx context.Context, cmd *cli.Command) (configs []fuzz.Config, err error) {
	c := fuzz.Config{
		MaxBits: cmd.Int("max-bits"), MinBits: cmd.Int("min-bits"), OddModulus: cmd.Bool("odd"), NonNegative: cmd.Bool("non-negative"),
		Reduced: cmd.Bool("reduced"), NoErrors: cmd.Bool("no-errors"), BadModulus: cmd.Bool("bad-modulus"), Aliased: true,
		Timeout: math.MaxInt64, // a command has --reply-timeout, and our slowest paths take minutes at 65,536 bits
	}
	if cmd.IsSet("modulus") {
		if c.Modulus, err = number.Parse(cmd.String("modulus"), defaultMaxBits); err != nil {
			return nil, fmt.Errorf("--modulus: %w", err)
		}
	}
	if cmd.Duration("time") <= 0 || cmd.Duration("reply-timeout") <= 0 {
		return nil, errors.New("--time and --reply-timeout must be positive")
	}
	ops := mapped(cmd.StringSlice("op"), func(name string) fuzz.Op { return fuzz.Op(name) })
	if len(ops) == 0 {
		if ops = fuzz.Ops(); cmd.IsSet("against") {
			ops = []fuzz.Op{fuzz.Exp}
		}
	}
	for _, c.Op = range ops {
		if _, err := fuzz.Run(ctx, c); err != nil { // with no targets, it only checks c
			return nil, err
		}
		configs = append(configs, c)
	}
	return configs, nil
}

func runFuzz(ctx context.Context, s *session) error {
	if _, err := s.arguments(); err != nil {
		return err
	}
	configs, err := fuzzConfigs(ctx, s.cmd)
	if err != nil {
		return usageError{err}
	}
	targetsFor := fuzz.Targets
	if s.cmd.IsSet("against") {
		child, err := startChild(ctx, s.cmd.String("against"), s.cmd.Duration("reply-timeout"), s.errOut)
		if err != nil {
			return err
		}
		defer child.end()
		targetsFor = func(op fuzz.Op) []fuzz.Target {
			return []fuzz.Target{{Name: "the command", Func: func(a ...*big.Int) (*big.Int, error) { return child.ask(op, a) }}}
		}
	}
	report, targets := fuzzReport{Seed: uint64(rand.Uint32())}, make([][]fuzz.Target, len(configs))
	if s.cmd.IsSet("seed") {
		report.Seed = s.cmd.Uint64("seed")
	}
	for i, c := range configs {
		targets[i] = targetsFor(c.Op)
		for _, target := range targets[i] {
			report.Counts = append(report.Counts, fuzzCount{Op: c.Op, Target: target.Name})
		}
	}

	// The operations take turns of a few cases, each with a seed of its own.
	start, budget, seeds := time.Now(), s.cmd.Duration("time"), rand.NewPCG(report.Seed, 0)
	// A turn that is under way, and the shrinking of what it finds, get a while longer.
	turns, cancel := context.WithTimeout(ctx, budget+min(budget, time.Minute)+5*time.Second)
	defer cancel()
	for first := true; (first || time.Since(start) < budget) && ctx.Err() == nil && err == nil; first = false {
		counts := report.Counts
		for i := 0; i < len(configs) && err == nil; i++ {
			c := configs[i]
			c.Seed, c.Cases = seeds.Uint64(), max(8*2048/max(c.MaxBits, c.MinBits, 2048), 1)
			var ran []int
			ran, err = fuzz.Run(turns, c, targets[i]...)
			for j, n := range ran {
				counts[j].Cases += n
			}
			counts = counts[len(ran):]
		}
		s.progress.set(int64(time.Since(start)), int64(budget))
	}
	var failure *fuzz.CaseError
	if errors.As(err, &failure) && ctx.Err() == nil {
		s.failed, err = true, nil
		report.Failure = fmt.Sprintf("%s fails on\n  %s\n%s", failure.Target, caseLine(failure.Config.Op, failure.Operands), failure.Reason)
	}
	return cmp.Or(s.printFuzzReport(report), ctx.Err(), err)
}

func (s *session) printFuzzReport(r fuzzReport) error {
	if s.json {
		return json.NewEncoder(s.out).Encode(r)
	}
	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "op\ttarget\tcases")
	total := 0
	for _, c := range r.Counts {
		fmt.Fprintf(table, "%s\t%s\t%d\n", c.Op, c.Target, c.Cases)
		total += c.Cases
	}
	err := table.Flush()
	fmt.Fprintf(s.out, "\nseed %d: %s\n", r.Seed, cmp.Or(r.Failure, fmt.Sprintf("all %d results agree", total)))
	return err
}

func caseLine(op fuzz.Op, operands []*big.Int) string {
	return string(op) + " " + strings.Join(mapped(operands, func(x *big.Int) string { return fmt.Sprintf("%#x", x) }), " ")
}
