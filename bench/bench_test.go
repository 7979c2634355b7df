package main

import (
	"math/big"
	"os"
	"strings"
	"testing"
)

// Benchmark runs every row as Benchmark/table=T/row=R/impl=I, for benchstat.
// One iteration is a pass over the row's inputs; ns/op is for one of them.
func Benchmark(b *testing.B) {
	for _, t := range tables() {
		if t.onRequest {
			continue
		}
		b.Run("table="+t.name, func(b *testing.B) {
			for _, r := range t.rows {
				b.Run("row="+r.label, func(b *testing.B) { benchmarkRow(b, r) })
			}
		})
	}
}

func benchmarkRow(b *testing.B, r row) {
	race, err := r.start()
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range race.contestants {
		b.Run("impl="+strings.ReplaceAll(c.name, "/", "."), func(b *testing.B) {
			for b.Loop() {
				c.run()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*race.ops), "ns/op")
		})
	}
}

func TestContestantsAgree(t *testing.T) {
	for _, table := range tables() {
		for i, r := range table.rows {
			if table.onRequest && i%97 != 0 {
				continue
			}
			if _, err := r.start(); err != nil {
				t.Errorf("%s, %s: %v", table.name, r.label, err)
			}
		}
	}
}

func TestDisagreementIsCaught(t *testing.T) {
	in := fullInputs(4, 100)
	wrong := in.big("wrong", func(z, x, _, _ *big.Int) { z.Set(x) })
	if _, err := (row{"", func() race { return in.race(in.mathBigExp(), wrong) }}).start(); err == nil {
		t.Error("no error")
	}
}

func TestChartShowsTheReadme(t *testing.T) {
	rows, chart := must(firstTable("../README.md")), string(must(os.ReadFile("../docs/speed.svg")))
	for _, row := range rows[1:] {
		for _, cell := range row[1:] {
			var found bool
			if _, chart, found = strings.Cut(chart, ">"+cell+"<"); !found {
				t.Fatalf("the chart lacks %s of %q: draw it again", cell, row[0])
			}
		}
	}
}
