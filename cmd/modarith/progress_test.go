package main

import (
	"io"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/modarith/modarith/internal/dev/testkit"
	"github.com/modarith/modarith/internal/numtheory/factoring"
	"github.com/modarith/modarith/prime"
)

func TestProgressFollowsTheLinesOfAShortFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cases")
	if err := os.WriteFile(path, []byte("11\n22\n33\n44\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	file := testkit.Must(os.Open(path))
	defer file.Close()
	p := new(progress)
	testkit.Must(p.reading(file).Read(make([]byte, 100)))
	for line, want := range []string{" 0%", "25%", "50%", "75%"} {
		var screen strings.Builder
		if p.screen != nil {
			p.screen.w = &screen
		}
		p.atLine(line + 1)
		p.draw(&screen, "factor")
		if !strings.Contains(screen.String(), want) {
			t.Errorf("at line %d the bar is %q, want %s", line+1, screen.String(), want)
		}

		drawn := screen.String()
		p.clear()
		bar := drawn[strings.LastIndexByte(drawn, '\r')+1:]
		if wiped := screen.String()[len(drawn):]; !strings.Contains(wiped, strings.Repeat(" ", utf8.RuneCountInString(bar))) {
			t.Errorf("%q does not wipe %q", wiped, bar)
		}
	}
}

func TestAFlagsNegativeValueKeepsItsMinus(t *testing.T) {
	for _, flag := range []string{"-timeout", "--timeout"} {
		var stderr strings.Builder
		status := run(t.Context(), []string{"modarith", "factor", flag, "-1s", "6"}, nil, io.Discard, &stderr)
		if status != exitUsage || !strings.Contains(stderr.String(), "--timeout must be positive") {
			t.Errorf("%s -1s: status %d, %q", flag, status, stderr.String())
		}
	}
}

func TestBarTellsHowFactoringGoes(t *testing.T) {
	p := &progress{}
	if _, _, err := prime.Factor(p.watch(t.Context()), big.NewInt(0).Mul(big.NewInt(6*(1<<31-1)*65537), big.NewInt(1<<61-1))); err != nil {
		t.Fatal(err)
	}
	var screen strings.Builder
	p.draw(&screen, "factor")
	if !strings.Contains(screen.String(), "factor: found 2 3") || !strings.Contains(screen.String(), ", seeking 32 bits") {
		t.Errorf("the bar is %q", &screen)
	}
	if got := describeFactoring(factoring.Progress{Primes: slices.Repeat([]*big.Int{big.NewInt(2)}, 40), Bits: 66}); got != "found 40 factors, seeking 66 bits" {
		t.Errorf("got %q", got)
	}
}

func TestTheBarDrawsOnlyWhenAsked(t *testing.T) {
	var screen strings.Builder
	line := &lineWriter{w: &screen}
	line.during(func() { _, _ = line.Write([]byte("asked")) })
	if _, err := line.Write([]byte(" and unasked")); err != nil || screen.String() != "asked" {
		t.Errorf("the screen has %q, and the error is %v", &screen, err)
	}
}
