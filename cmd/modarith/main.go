// Command modarith does modular arithmetic on numbers of any size.
// Run "modarith --help" for its commands.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
)

// The exit statuses.
const (
	exitOK = iota
	exitFailed
	exitUsage
)

// The groups of commands, which the help sorts by name.
const (
	arithmetic   = "Arithmetic"
	counting     = "Counting, sequences and maps"
	numberTheory = "Number theory"
	tools        = "Tools"
)

// version is set by the release script. Other builds use the module's version.
var version string

// errReported stands for failures that have had their messages.
var errReported = errors.New("a case failed")

// A usageError is a wrong call.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		// A long search reports what it has found. Other work is just ended.
		stop()
		time.Sleep(500 * time.Millisecond)
		fmt.Fprintln(os.Stderr, "modarith: interrupted")
		os.Exit(exitFailed)
	})
	os.Exit(run(ctx, os.Args, os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out := &checkedWriter{w: stdout}
	root := newRoot()
	root.Reader, root.Writer, root.ErrWriter = stdin, out, stderr
	err := usagef("an operand is the text of a key; keep it in a file, and write @FILE:NAME")
	if !slices.ContainsFunc(args, func(arg string) bool { return strings.Contains(arg, "-----BEGIN ") }) { // the parser of flags would quote it
		err = root.Run(ctx, protectNegatives(root, args))
	}
	if out.err != nil {
		err = fmt.Errorf("writing the output: %w", out.err)
	}
	if err == nil {
		return exitOK
	}
	if !errors.Is(err, errReported) {
		fmt.Fprintln(stderr, "modarith:", describe(err))
	}
	var wrongCall usageError
	var unknownTopic cli.ExitCoder
	if errors.As(err, &wrongCall) || errors.As(err, &unknownTopic) {
		fmt.Fprintln(stderr, `Run "modarith --help" or "modarith COMMAND --help" for usage.`)
		return exitUsage
	}
	return exitFailed
}

func newRoot() *cli.Command {
	root := &cli.Command{
		Name:    "modarith",
		Usage:   "fast modular arithmetic on numbers of any size",
		Version: currentVersion(),
		Description: `Numbers may be decimal, 0x, 0o or 0b, expressions such as 2^255-19, names that
"modarith info" lists, @FILE, or @FILE:NAME for a number of a key. Without operands,
most commands read one case a line from standard input or --file, and print one line
for each.

Example:
  modarith exp 2 10 1000`,
		Commands:              commands(),
		EnableShellCompletion: true,
		ConfigureShellCompletionCommand: func(c *cli.Command) {
			c.Hidden, c.Category = false, tools
			c.Description += "\nExample:\n  modarith completion bash"
		},
		ExitErrHandler: func(context.Context, *cli.Command, error) {},
		Action: func(_ context.Context, cmd *cli.Command) error {
			if cmd.NArg() > 0 {
				return usagef("unknown command %q; the nearest is %q", cmd.Args().First(), nearest(cmd.Commands, cmd.Args().First()))
			}
			return usagef("a command is missing")
		},
	}
	for _, c := range root.Commands {
		c.HideHelpCommand = true
		c.OnUsageError = func(_ context.Context, _ *cli.Command, err error, _ bool) error { return usageError{err} }
	}
	root.OnUsageError = func(_ context.Context, _ *cli.Command, err error, _ bool) error {
		return usagef("%w; a command's flags go after its name", err)
	}
	return root
}

func commands() []*cli.Command {
	return []*cli.Command{
		expOperation().command(), mulOperation().command(), invOperation().command(),
		isPrimeOperation().command(), factorOperation().command(), phiOperation().command(), orderOperation().command(),
		primitiveRootOperation().command(), sqrtOperation().command(), rootOperation().command(), logOperation().command(),
		gcdOperation().command(), jacobiOperation().command(), crtOperation().command(),
		towerOperation().command(), tetrateOperation().command(), genPrimeOperation().command(),
		binomOperation().command(), fibOperation().command(), recurOperation().command(),
		matpowProblem().command(), walksProblem().command(), permuteProblem().command(), transformProblem().command(),
		evmOperation().command(), showCommand(), fuzzCommand(), infoCommand(),
	}
}

// otherNames has what other tools call our commands.
var otherNames = map[string]string{
	"exp": "pow power powmod modpow modexp powm", "inv": "inverse invert modinv invmod", "mul": "mult multiply mulmod times",
	"dlog": "log znlog discrete_log", "gcd": "egcd xgcd gcdext bezout", "jacobi": "legendre kronecker", "phi": "totient eulerphi",
	"binom": "choose ncr comb", "isprime": "prime is_prime", "root": "nthroot sqrtn", "crt": "chinese", "show": "key dump",
}

// nearest returns the command that someone who typed name is likeliest to want.
func nearest(commands []*cli.Command, name string) string {
	name = strings.ToLower(name)
	for ours, others := range otherNames {
		if slices.Contains(strings.Fields(others), name) {
			return ours
		}
	}
	return cmp.Or(cli.SuggestCommand(commands, name), "help")
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return cmp.Or(info.Main.Version, "(devel)")
	}
	return version
}

// protectNegatives gives negative operands a Unicode minus, which no flag has.
func protectNegatives(root *cli.Command, args []string) []string {
	takesValue := map[string]bool{}
	for _, c := range root.Commands {
		for _, flag := range c.Flags {
			_, isBool := flag.(*cli.BoolFlag)
			for _, name := range flag.Names() {
				takesValue["-"+name], takesValue["--"+name] = !isBool, !isBool
			}
		}
	}
	args = slices.Clone(args)
	for i := 1; i < len(args); i++ {
		if rest, negative := strings.CutPrefix(args[i], "-"); negative && !takesValue[args[i-1]] && number.Starts(rest) {
			args[i] = "−" + rest
		}
	}
	return args
}

// A checkedWriter remembers its first error, which help and version would drop.
type checkedWriter struct {
	w   io.Writer
	err error
}

func (c *checkedWriter) Write(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.w.Write(p)
	}
	return n, c.err
}
