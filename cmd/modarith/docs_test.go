package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/modarith/modarith/internal/dev/testkit"
)

// shell returns a function that runs a line in the checkout, with the command on its PATH.
func shell(t *testing.T) func(line string) (string, error) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("builds the command, and needs sh")
	}
	dir := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", dir, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return func(line string) (string, error) {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
		cmd.Dir, cmd.Env = "../..", append(os.Environ(), "PATH="+dir+":"+os.Getenv("PATH"), "GODEBUG=")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
}

func manual() (pages []string) {
	for _, path := range append(testkit.Must(filepath.Glob("../../docs/*.md")), "../../README.md") {
		pages = append(pages, string(testkit.Must(os.ReadFile(path))))
	}
	return pages
}

func TestConsoleBlocksOfTheManual(t *testing.T) {
	run, count := shell(t), 0
	for _, block := range regexp.MustCompile("(?s)```console(\n.*?)```").FindAllStringSubmatch(strings.Join(manual(), "\n"), -1) {
		for _, step := range strings.Split(block[1], "\n$ ")[1:] {
			line, want, _ := strings.Cut(step, "\n")
			if got, _ := run(line); strings.TrimSpace(got) != strings.TrimSpace(want) {
				t.Errorf("%s\n got %q\nwant %q", line, got, want)
			}
			count++
		}
	}
	if count == 0 {
		t.Error("the manual shows no commands")
	}
}

func TestProgramOfTheReadme(t *testing.T) {
	run, pages := shell(t), manual()
	program := regexp.MustCompile("(?s)```go\n(package main.*?// (\\d+).*?)```").FindStringSubmatch(pages[len(pages)-1])
	path := filepath.Join(t.TempDir(), "main.go")
	if program == nil || os.WriteFile(path, []byte(program[1]), 0o600) != nil {
		t.Fatal("no program to run")
	}
	// The build is apart, as the go command may replay warnings that its cache holds.
	if out, err := run("go build -o " + path + ".exe " + path); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if got, err := run(path + ".exe"); err != nil || !strings.HasPrefix(got, program[2]) {
		t.Errorf("got %q, error %v", got, err)
	}
}

func TestEveryHelpHasExamplesThatWork(t *testing.T) {
	run := shell(t)
	for _, c := range commands() {
		_, examples, found := strings.Cut(c.Description, "Example:\n")
		if !found {
			t.Errorf("%s has no example", c.Name)
		}
		for line := range strings.Lines(examples) {
			if out, err := run(line); err != nil {
				t.Errorf("%s%v\n%s", line, err, out)
			}
		}
	}
	for _, line := range []string{"modarith completion bash | grep modarith", "modarith --generate-shell-completion | grep tetrate"} {
		if out, err := run(line); err != nil {
			t.Errorf("%s: %v\n%s", line, err, out)
		}
	}
}

func TestPythonExample(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip("no python3")
	}
	if out, err := shell(t)("modarith fuzz --time 300ms --reply-timeout 1m --op exp,mul,inv --against 'python3 examples/fuzz/oracle.py'"); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
