package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/modarith/modarith/cmd/modarith/internal/number"
	"github.com/modarith/modarith/fastpath"
)

type info struct {
	Version  string     `json:"version"`
	Go       string     `json:"go"`
	Features []string   `json:"features"`
	Sizes    []sizeInfo `json:"sizes"`
	Names    []string   `json:"names"`
}

// A sizeInfo gives the paths for an odd modulus and a full-length exponent.
type sizeInfo struct {
	Bits      int    `json:"bits,string"`
	Exp       string `json:"exp"`
	Mul       string `json:"mul"`
	ConstTime string `json:"constTime"`
	Batch     string `json:"batch,omitempty"`
}

func infoCommand() *cli.Command {
	return &cli.Command{
		Name: "info", Category: tools, Usage: "show the version, CPU features, the path for each size, and named moduli",
		Description: "Example:\n  modarith info",
		Flags:       []cli.Flag{jsonFlag()},
		Action:      func(_ context.Context, cmd *cli.Command) error { return withSession(cmd, printInfo) },
	}
}

func printInfo(s *session) error {
	if _, err := s.arguments(); err != nil {
		return err
	}
	report := info{
		Version: currentVersion(), Go: fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH),
		Features: append([]string{}, fastpath.Features()...), Names: number.Names(),
	}
	for _, bits := range []int{64, 128, 256, 384, 512, 1024, 2048, 3072, 4096, 8192, 16384, 65536} {
		plan, err := fastpath.Select(new(big.Int).SetBit(big.NewInt(1), bits-1, 1), fastpath.Auto)
		if err != nil {
			return err
		}
		batch, _ := plan.Batch()
		report.Sizes = append(report.Sizes, sizeInfo{bits, plan.Exp(bits, bits).String(), plan.Mul().String(), plan.ConstTime().String(), batch})
	}
	if s.json {
		return json.NewEncoder(s.out).Encode(report)
	}
	fmt.Fprintf(s.out, "modarith %s, %s\nCPU features: %s\n\n", report.Version, report.Go, cmp.Or(strings.Join(report.Features, " "), "none in use"))
	fmt.Fprintf(s.out, "%6s  %-8s %-8s %s\n", "bits", "exp", "mul", "const-time")
	for _, size := range report.Sizes {
		fmt.Fprintf(s.out, "%6d  %-8s %-8s %s\n", size.Bits, size.Exp, size.Mul, size.ConstTime)
	}
	fmt.Fprintln(s.out, "\nNamed moduli:")
	for names := range slices.Chunk(report.Names, 5) {
		fmt.Fprintln(s.out, " ", strings.Join(names, " "))
	}
	return nil
}
