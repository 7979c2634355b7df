package main

import (
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// drawChart plots our speed against the faster of GMP and OpenSSL.
func drawChart(path string, single, batch []result) error {
	single = slices.DeleteFunc(slices.Clone(single), func(r result) bool {
		return r.ratio("GMP") == 0 || !slices.ContainsFunc(batch, func(b result) bool { return b.label == r.label })
	})
	if len(single) == 0 || len(single) != len(batch) {
		return errors.New("a chart needs -tags cpeers, and the tables exp and batch")
	}
	p := plot.New()
	p.Title.Text = "x^e mod m: times as fast as the faster of GMP and OpenSSL, one thread"
	p.X.Label.Text = "bits"
	p.NominalX(convert(single, func(r result) string { return r.label })...)
	p.Legend.Top, p.Legend.Left = true, true

	const width = 26
	top := 0.0
	for i, results := range [][]result{single, batch} {
		ratios := convert(results, func(r result) float64 { return r.ratio("GMP", "OpenSSL") })
		bars := must(plotter.NewBarChart(plotter.Values(ratios), width))
		bars.Offset, bars.LineStyle.Width = width*(vg.Length(i)-0.5), 0
		bars.Color = []color.RGBA{{0x1f, 0x5f, 0xa8, 0xff}, {0xf0, 0xa0, 0x3c, 0xff}}[i]
		var values plotter.XYLabels
		for j, ratio := range ratios {
			values.XYs, values.Labels = append(values.XYs, plotter.XY{X: float64(j), Y: ratio}), append(values.Labels, fmt.Sprintf("%.1f", ratio))
		}
		labels := must(plotter.NewLabels(values))
		labels.Offset = vg.Point{X: bars.Offset - 6, Y: 3}
		p.Add(bars, labels)
		p.Legend.Add([]string{"one exponentiation", "each of a batch"}[i], bars)
		top = max(top, slices.Max(ratios))
	}
	parity := plotter.NewFunction(func(float64) float64 { return 1 })
	parity.Dashes = []vg.Length{3, 3}
	p.Add(parity)
	p.Y.Max = top * 1.2
	return p.Save(620, 270, path)
}
