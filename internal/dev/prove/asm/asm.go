// Package asm reads Go's assembly for amd64 and arm64, as far as the generator uses it. Whatever
// it does not understand is an error.
package asm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Routine is one TEXT block.
type Routine struct {
	Name, Path, Arch string
	Line             int
	Frame, Args      int // in bytes; Args includes any result
	Code             []Instruction
	Data             map[string][]uint64 // the read-only tables of its file
	labels           map[string]int
}

// An Instruction has its operands in Go's order, with the destination last.
type Instruction struct {
	Op       string
	Operands []Operand
	Line     int
}

var (
	textLine = regexp.MustCompile(`^TEXT ·(\w+)\(SB\), (?:NOSPLIT, )?\$(\d+)(?:-(\d+))?$`)
	dataLine = regexp.MustCompile(`^DATA (\w+)<>\+(\d+)\(SB\)/8, \$(\w+)$`)
	// A table that could be written would not be a constant.
	ignoredLine = regexp.MustCompile(`^$|^#include "textflag.h"$|^GLOBL \w+<>\(SB\), RODATA\|NOPTR, \$\d+$`)
	labelLine   = regexp.MustCompile(`^\w+:$`)
)

// ClearOverflow is the Op for the three instructions with which package faults clears the overflow flag.
const ClearOverflow, clearOverflowText = "CLEAROVERFLOW", "PUSHFQ; BTRQ $11, (SP); POPFQ"

// Parse returns the routines in the text of the file at path, whose name ends in the architecture.
// It reads the instructions of those that are wanted.
func Parse(path, text string, wanted func(name string) bool) (routines []*Routine, err error) {
	arch := strings.TrimSuffix(path[strings.LastIndex(path, "_")+1:], ".s")
	if arch != "amd64" && arch != "arm64" {
		return nil, fmt.Errorf("%s: the prover knows only amd64 and arm64", path)
	}
	data, number := map[string][]uint64{}, 0
	var r *Routine
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "//")
		indented := strings.HasPrefix(line, "\t")
		line = strings.TrimSpace(line)
		switch {
		case indented && r != nil:
			if line != "" && wanted(r.Name) {
				err = r.add(line, number)
			}
		case ignoredLine.MatchString(line):
		case labelLine.MatchString(line) && r != nil:
			r.labels[strings.TrimSuffix(line, ":")] = len(r.Code)
		case textLine.MatchString(line):
			match := textLine.FindStringSubmatch(line)
			r = &Routine{Name: match[1], Path: path, Arch: arch, Line: number, Data: data, labels: map[string]int{}}
			r.Frame, _ = strconv.Atoi(match[2]) // the pattern has only digits there
			r.Args, _ = strconv.Atoi(match[3])
			routines = append(routines, r)
		default:
			err = addDatum(data, line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, number, err)
		}
	}
	for _, r := range routines {
		if err := r.resolveLabels(); err != nil {
			return nil, err
		}
	}
	return routines, nil
}

func addDatum(data map[string][]uint64, line string) error {
	match := dataLine.FindStringSubmatch(line)
	if match == nil || match[2] != strconv.Itoa(8*len(data[match[1]])) {
		return fmt.Errorf("cannot read %q", line)
	}
	word, err := strconv.ParseUint(match[3], 0, 64)
	data[match[1]] = append(data[match[1]], word)
	return err
}

func (r *Routine) add(line string, number int) error {
	for statement := range strings.SplitSeq(strings.ReplaceAll(line, clearOverflowText, ClearOverflow), ";") {
		op, rest, _ := strings.Cut(strings.TrimSpace(statement), " ")
		in := Instruction{Op: op, Line: number}
		for text := range strings.SplitSeq(strings.TrimSpace(rest), ", ") {
			if text == "" {
				continue
			}
			if !strings.Contains(text, ")") || !strings.Contains(text, "(") { // a pair counts as two operands
				text = strings.Trim(text, "()")
			}
			operand, err := parseOperand(text, r.Arch, len(r.Code))
			if err != nil {
				return fmt.Errorf("%s: %w", r.Name, err)
			}
			in.Operands = append(in.Operands, operand)
		}
		r.Code = append(r.Code, in)
	}
	return nil
}

func (r *Routine) resolveLabels() error {
	for _, in := range r.Code {
		for i, o := range in.Operands {
			if o.Kind != Target || o.Name == "" {
				continue
			}
			at, ok := r.labels[o.Name]
			if !ok {
				return fmt.Errorf("%s:%d: %s: %s is no label, and no register that a routine may use", r.Path, in.Line, r.Name, o.Name)
			}
			in.Operands[i].Number = int64(at)
		}
	}
	return nil
}
