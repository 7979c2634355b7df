package main

// This file reads the files that operands name: @FILE for all of one, and @FILE:NAME for a number in it.

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"

	"github.com/modarith/modarith/cmd/modarith/internal/cases"
	"github.com/modarith/modarith/cmd/modarith/internal/keys"
	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// A file is kept once it is read, as it may be a pipe.
type file struct {
	content []byte
	named   func() (*keys.File, error)
}

func (s *session) open(path string) (*file, error) {
	if f := s.files[path]; f != nil {
		return f, nil
	}
	content, err := inTime(s, func() ([]byte, error) {
		if path == "-" && !isFile(path) {
			return io.ReadAll(io.LimitReader(s.input, cases.MaxLine+1))
		}
		in, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer in.Close()
		return io.ReadAll(io.LimitReader(in, cases.MaxLine+1))
	})
	if len(content) > cases.MaxLine {
		err = fmt.Errorf("%s is over the limit of %d MiB", path, cases.MaxLine>>20)
	}
	if err != nil {
		return nil, err
	}
	s.files[path] = &file{content: content, named: sync.OnceValues(func() (*keys.File, error) { return keys.Read(content) })}
	return s.files[path], nil
}

// syntax returns that of the command line.
func (s *session) syntax(maxBits int) number.Syntax {
	return number.Syntax{MaxBits: maxBits, Radix: s.radix, Reference: func(text string, radix int) (*big.Int, int, error) {
		if isWholePath(text) {
			x, err := s.wholeFile(text, number.Syntax{MaxBits: maxBits, Radix: radix})
			return x, len(text), err
		}
		path, _ := splitPath(text)
		x, length, err := s.namedNumber(path, text[len(path)+1:], radix)
		return x, len(path) + 1 + length, err
	}}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// isWholePath reports whether text names a file, and no number in one.
func isWholePath(text string) bool {
	_, found := splitPath(text)
	return !found || isFile(text)
}

// splitPath returns what stands before the colon that separates a name. That is the first one to
// follow the path of a file, or else the last, whose error is then the likeliest to help.
func splitPath(text string) (path string, found bool) {
	for at, c := range text {
		if c != ':' || isDrive(text[:at+1], text[at+1:], runtime.GOOS) {
			continue
		}
		if path, found = text[:at], true; isFile(path) {
			break
		}
	}
	return path, found
}

var drive = regexp.MustCompile(`^(\\\\[?.]\\)?[A-Za-z]:$`)

// isDrive reports whether start is a Windows drive, which elsewhere needs a slash after it.
func isDrive(start, rest, system string) bool {
	return drive.MatchString(start) && (system == "windows" || strings.IndexAny(rest, `/\`) == 0)
}

// joined returns the text of a file that holds one number, as number.Join does.
func (s *session) joined(path string, radix int) (text string, guessed int, err error) {
	f, err := s.open(path)
	if err != nil {
		return "", 0, err
	}
	if text, guessed, err = number.Join(keys.Text(f.content), radix); err != nil {
		err = fmt.Errorf("%s %w; --file reads a list", path, err)
	}
	return text, guessed, err
}

func (s *session) noteJoined(what string, pieces int) {
	if pieces > 0 {
		s.note(0, fmt.Sprintf("%s: joined %d pieces into one number", what, pieces))
	}
}

// wholeFile returns the one number of a file. It may be a secret, so no error quotes it.
func (s *session) wholeFile(path string, syntax number.Syntax) (x *big.Int, err error) {
	text, guessed, err := s.joined(path, syntax.Radix)
	if err == nil {
		if x, err = syntax.Value(text); err == nil {
			s.noteJoined(path, guessed)
			return x, nil
		}
		err = fmt.Errorf("%s: %w", path, err)
	}
	if f := s.files[path]; f != nil && !errors.Is(err, number.ErrTooLarge) {
		if named, problem := f.named(); problem == nil {
			return nil, fmt.Errorf("%s holds named numbers; write @%[1]s:NAME for one of %s", path, named.Names())
		} else if !errors.Is(problem, keys.ErrNoNames) {
			return nil, fmt.Errorf("%s: %w", path, problem)
		}
	}
	return nil, err
}

func (s *session) openNamed(path string) (*keys.File, error) {
	f, err := s.open(path)
	if err != nil {
		return nil, err
	}
	named, err := f.named()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return named, nil
}

var plainName = regexp.MustCompile(`^[\pL\d_.]*`)

// namedNumber returns the number whose name starts text, and the length of that name. It is all of
// text if the file has that, and otherwise ends where an expression would go on.
func (s *session) namedNumber(path, text string, radix int) (*big.Int, int, error) {
	named, err := s.openNamed(path)
	if err != nil {
		return nil, 0, err
	}
	if !named.Has(text) {
		text = plainName.FindString(text)
	}
	x, guessed, err := named.Find(text, radix)
	if err != nil {
		return nil, 0, fmt.Errorf("%s: %w", path, err)
	}
	s.noteJoined(path+":"+text, guessed)
	if radix == 10 && named.MayBeMisread(text) {
		s.note(0, fmt.Sprintf("%s:%s: read as decimal, though the file seems hexadecimal; see --hex-input", path, text))
	}
	s.usedSecret = s.usedSecret || named.IsSecret(text)
	return x, len(text), nil
}

var digitRun = regexp.MustCompile(`\d\d+`)

// withoutSecrets strikes from a message the secret numbers of the files that were read by name. An
// error may come upon one by itself, as the gcd that keeps p from having an inverse modulo n.
// Once a secret has been an operand, any long number may give it away, as a cofactor of p-1 does.
func (s *session) withoutSecrets(message string) string {
	if len(s.files) == 0 || !digitRun.MatchString(message) {
		return message
	}
	secrets := map[string]bool{}
	for _, f := range s.files {
		if named, err := f.named(); err == nil {
			isSecret := named.Secrets()
			for i := range named.Entries {
				for _, radix := range []int{10, 16} {
					if x, _, err := named.Entries[i].Value(radix); err == nil && isSecret(&named.Entries[i]) && x.BitLen() < 4*len(message) {
						secrets[x.String()] = true
					}
				}
			}
		}
	}
	return digitRun.ReplaceAllStringFunc(message, func(digits string) string {
		if secrets[digits] || s.usedSecret && len(digits) > 8 {
			return "(secret)"
		}
		return digits
	})
}
