package main

import (
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A table is a set of rows that belong together.
type table struct {
	name, title string
	rows        []row
	summary     func([]result) string // optional
	onRequest   bool                  // too slow to run unless named
}

// A row is one comparison. Its race is built only when it is to be run.
type row struct {
	label string
	race  func() race
}

// A race is the same work, ops operations, done by each contestant. Ours is first.
type race struct {
	ops         int
	contestants []contestant
}

// A contestant's run does the work once. Those with no run are left out. Those
// with results must agree with ours; the rest do work that is only comparable.
type contestant struct {
	name    string
	run     func()
	results func() []*big.Int
}

// A result holds each contestant's best nanoseconds an operation.
type result struct {
	label string
	names []string
	times []float64
	bytes float64 // that ours allocates for an operation
}

// start runs each contestant once, and checks that they agree.
func (r row) start() (race, error) {
	race := r.race()
	race.contestants = slices.DeleteFunc(race.contestants, func(c contestant) bool { return c.run == nil })
	var want []*big.Int
	for _, c := range race.contestants {
		c.run()
		if c.results == nil {
			continue
		}
		if got := c.results(); want == nil {
			want = got
		} else if !slices.EqualFunc(got, want, func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
			return race, fmt.Errorf("%s disagrees with %s", c.name, race.contestants[0].name)
		}
	}
	return race, nil
}

// measure goes through the rows in passes, since a spell of noise can last a whole row.
func (t table) measure(budget time.Duration, passes int) (best []result, err error) {
	for pass := range max(passes, 1) {
		for i, r := range t.rows {
			measured, err := measure(r, budget)
			if err != nil {
				return nil, fmt.Errorf("%s, %s: %w", t.name, r.label, err)
			}
			if pass == 0 {
				best = append(best, measured)
			}
			best[i].bytes = min(best[i].bytes, measured.bytes)
			for j, ns := range measured.times {
				best[i].times[j] = min(best[i].times[j], ns)
			}
		}
	}
	return best, nil
}

// measure lets the contestants take turns, so that noise falls on all alike. A
// turn is long enough to include the garbage collection that it causes.
func measure(r row, budget time.Duration) (result, error) {
	turn := min(10*time.Millisecond, budget/3)
	race, err := r.start()
	if err != nil {
		return result{}, err
	}
	res := result{label: r.label}
	var before, after runtime.MemStats
	race.contestants[0].run() // the peers' garbage may have emptied our pools
	runtime.ReadMemStats(&before)
	race.contestants[0].run()
	runtime.ReadMemStats(&after)
	res.bytes = float64(after.TotalAlloc-before.TotalAlloc) / float64(race.ops)
	for _, c := range race.contestants {
		res.names, res.times = append(res.names, c.name), append(res.times, math.Inf(1))
	}
	deadline := time.Now().Add(budget * time.Duration(len(race.contestants)))
	for turns := 0; turns == 0 || time.Now().Before(deadline); turns++ {
		for i, c := range race.contestants {
			start, runs := time.Now(), 0
			for ; runs == 0 || time.Since(start) < turn; runs++ {
				c.run()
			}
			res.times[i] = min(res.times[i], float64(time.Since(start))/float64(runs*race.ops))
		}
	}
	return res, nil
}

// ratio returns the time of the fastest of the named peers over ours, or 0.
func (r result) ratio(peers ...string) (ratio float64) {
	for i, name := range r.names {
		if this := r.times[i] / r.times[0]; i > 0 && slices.Contains(peers, name) && (ratio == 0 || this < ratio) {
			ratio = this
		}
	}
	return ratio
}

func (t table) markdown(results []result) string {
	var columns [][]string
	var seen []string
	for _, r := range results {
		for _, name := range r.names[1:] {
			if !slices.Contains(seen, name) {
				seen, columns = append(seen, name), append(columns, []string{name})
			}
		}
	}
	if slices.Contains(seen, "GMP") && slices.Contains(seen, "OpenSSL") {
		seen, columns = append(seen, "faster of the two"), append(columns, []string{"GMP", "OpenSSL"})
	}
	var out strings.Builder
	fmt.Fprintf(&out, "\n### %s\n\n| %s | modarith | bytes | %s |\n| --- |%s\n",
		t.title, t.name, strings.Join(seen, " | "), strings.Repeat(" ---: |", 2+len(seen)))
	for _, r := range results {
		fmt.Fprintf(&out, "| %s | %s | %.0f |", r.label, duration(r.times[0]), r.bytes)
		for _, peers := range columns {
			if ratio := r.ratio(peers...); ratio > 0 {
				fmt.Fprintf(&out, " %.2f", ratio)
			}
			out.WriteString(" |")
		}
		out.WriteString("\n")
	}
	if t.summary != nil && len(results) > 0 {
		fmt.Fprintf(&out, "\n%s\n", t.summary(results))
	}
	return out.String()
}

func duration(ns float64) string {
	for _, unit := range []string{"ns", "µs", "ms"} {
		if ns < 999.5 {
			return fmt.Sprintf("%.3g %s", ns, unit)
		}
		ns /= 1000
	}
	return fmt.Sprintf("%.3g s", ns)
}
