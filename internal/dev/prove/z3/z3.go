// Package z3 puts questions to the solver of that name, which runs as a child process.
package z3

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
)

// A Solver serves one goroutine.
type Solver struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

// patience is the time for one question, in milliseconds. The slowest takes about a second.
const patience = 60_000

// Start starts a solver.
func Start() (*Solver, error) {
	s := &Solver{process: exec.Command("z3", "-in", fmt.Sprint("-t:", patience))}
	out, err := s.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if s.in, err = s.process.StdinPipe(); err != nil {
		return nil, err
	}
	if err := s.process.Start(); err != nil {
		return nil, fmt.Errorf("the proofs need z3, as in Debian's package of that name: %w", err)
	}
	s.out = bufio.NewReader(out)
	return s, nil
}

// Close ends the process.
func (s *Solver) Close() {
	_ = s.process.Process.Kill() // it holds nothing that could be lost
	_ = s.process.Wait()
}

// A Tactic is a way to answer a question.
type Tactic struct {
	Text string
	// Afresh is for a search whose luck depends on the questions that came before. It takes some milliseconds
	// to make z3 forget those, and then the same question always takes the same course.
	Afresh bool
}

// answers has a bool for the hash of each question that any Solver has answered. Most questions
// come again for every lane and every count.
var answers sync.Map

// Impossible reports whether z3 shows, with that tactic, that nothing meets the declarations and
// assertions. An error means that the Solver is of no further use.
func (s *Solver) Impossible(assertions string, tactic Tactic) (bool, error) {
	question := "(push)\n" + assertions + "(check-sat-using " + tactic.Text + ")\n(pop)\n"
	if tactic.Afresh {
		question = "(reset)\n" + question
	}
	key := sha256.Sum256([]byte(question))
	if answer, known := answers.Load(key); known {
		return answer.(bool), nil
	}
	if _, err := io.WriteString(s.in, question); err != nil {
		return false, fmt.Errorf("z3: %w", err)
	}
	line, err := s.out.ReadString('\n')
	if err != nil {
		return false, fmt.Errorf("z3: %w", err)
	}
	// Any complaint about the question comes before the answer.
	if line = strings.TrimSpace(line); line != "sat" && line != "unsat" && line != "unknown" {
		s.Close()
		return false, fmt.Errorf("z3: %s", line)
	}
	answers.Store(key, line == "unsat")
	return line == "unsat", nil
}
