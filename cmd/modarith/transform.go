package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/power"
)

func transformProblem() problem {
	return problem{
		name: "transform", usage: "move 3D points by a program of affine maps",
		help: `The input has one of these a line. Every point goes through the whole program.
With no points, the output is the program's 4x4 matrix. Numbers are float64, and a
step that is repeated K times has its rounding error K times.

  translate X Y Z
  scale X Y Z
  rotate X Y Z DEGREES    about the axis from the origin through (X, Y, Z)
  repeat K                the lines up to the matching "end"
  end
  point X Y Z

Example:
  printf 'repeat 1e9+1\nrotate 0 0 1 90\ntranslate 0 0 2\nend\npoint 1 0 0\n' | modarith transform`,
		flags: []cli.Flag{jsonFlag(), fileFlag()},
		solve: solveTransform,
	}
}

// A program is a stack of open blocks, of which the first is the whole.
type program struct {
	blocks []block
	points [][3]float64
}

type block struct {
	steps power.Affine
	times uint64
}

func solveTransform(ctx context.Context, s *session) (string, error) {
	if _, err := s.arguments(); err != nil {
		return "", err
	}
	p := program{blocks: make([]block, 1)}
	if err := s.readRows(ctx, cases.Format{Keywords: true}, func(in *operands) {
		err := p.read(in)
		in.err = cmp.Or(in.err, err)
	}); err != nil {
		return "", err
	}
	if len(p.blocks) > 1 {
		return "", errors.New(`a "repeat" has no "end"`)
	}
	whole, err := p.blocks[0].steps.Repeat(1)
	rows := mapped(p.points, func(point [3]float64) []float64 {
		image := whole.Apply(point)
		return image[:]
	})
	if p.points == nil {
		matrix := whole.Matrix()
		rows = mapped(matrix[:], func(row [4]float64) []float64 { return row[:] })
	}
	return matrixText(s, rows, func(v float64) string {
		if math.IsInf(v, 0) || math.IsNaN(v) {
			err = cmp.Or(err, errors.New("a point overflows"))
		}
		return s.word(strconv.FormatFloat(v+0, 'g', 15, 64)) // adding 0 turns -0 into 0
	}), err
}

var transformOperands = map[string]int{"translate": 3, "scale": 3, "rotate": 4, "repeat": 1, "end": 0, "point": 3}

func (p *program) read(in *operands) (err error) {
	keyword := strings.ToLower(in.row.Cells[0])
	in.row.Cells = in.row.Cells[1:]
	if want, known := transformOperands[keyword]; !known {
		return fmt.Errorf("unknown step %s", number.Quote(keyword))
	} else if in.count() != want {
		return fmt.Errorf("%s takes %d numbers, but got %d", keyword, want, in.count())
	}
	var step power.Affine
	switch last := len(p.blocks) - 1; keyword {
	case "translate":
		step = power.Translate(in.real(0), in.real(1), in.real(2))
	case "scale":
		step = power.Scale(in.real(0), in.real(1), in.real(2))
	case "rotate":
		step, err = power.Rotate(in.real(0), in.real(1), in.real(2), math.Mod(in.real(3), 360)/90*(math.Pi/2))
	case "point":
		p.points = append(p.points, [3]float64{in.real(0), in.real(1), in.real(2)})
		return nil
	case "repeat":
		if last == number.MaxDepth {
			return fmt.Errorf("more than %d levels of nesting", number.MaxDepth)
		}
		p.blocks = append(p.blocks, block{times: in.small(0, math.MaxUint64)})
		return nil
	case "end":
		if last == 0 {
			return errors.New(`an "end" has no "repeat"`)
		}
		step, err = p.blocks[last].steps.Repeat(p.blocks[last].times)
		p.blocks = p.blocks[:last]
	}
	open := &p.blocks[len(p.blocks)-1]
	open.steps = open.steps.Then(step)
	return err
}

// real returns operand i, which may have a fraction.
func (in *operands) real(i int) float64 {
	v, err := strconv.ParseFloat(strings.ReplaceAll(in.row.Cells[i], "−", "-"), 64)
	if err != nil || math.IsInf(v, 0) || math.IsNaN(v) {
		in.fail(i, fmt.Errorf("%s is not a finite number", number.Quote(in.row.Cells[i])))
		return 1
	}
	return v
}
