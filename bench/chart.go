package main

import (
	"errors"
	"fmt"
	"image/color"
	"os"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

// firstTable returns the cells of the table in a Markdown file whose header starts with "| Bits |".
func firstTable(path string) (rows [][]string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	_, table, _ := strings.Cut(string(text), "\n| Bits ")
	table, _, _ = strings.Cut("| Bits "+table, "\n\n")
	for line := range strings.Lines(table) {
		rows = append(rows, convert(strings.Split(strings.Trim(line, "| \n"), "|"), strings.TrimSpace))
	}
	if len(rows) < 3 {
		return nil, errors.New(path + " has no table of bits")
	}
	return slices.Delete(rows, 1, 2), nil
}

// drawChart plots the README's table of speeds, whose rows come from runs on several kinds of
// CPU. So the two cannot disagree.
func drawChart(path, readme string) error {
	rows, err := firstTable(readme)
	if err != nil {
		return err
	}
	p := plot.New()
	p.Title.Text = "x^e mod m: times as fast as the faster of GMP and OpenSSL, one thread"
	p.X.Label.Text = "bits"
	p.NominalX(rows[0][1:]...)
	p.Legend.Top, p.Legend.Left = true, true

	const width = 21
	colors := []color.RGBA{{0x7f, 0xb2, 0xe5, 0xff}, {0x1f, 0x5f, 0xa8, 0xff}, {0xf7, 0xcf, 0x8f, 0xff}, {0xe0, 0x8a, 0x1c, 0xff}, {0x88, 0x88, 0x88, 0xff}}
	top := 0.0
	for i, row := range rows[1:] {
		ratios := make(plotter.Values, len(row)-1)
		var values plotter.XYLabels
		for j, cell := range row[1:] {
			if ratios[j], err = strconv.ParseFloat(cell, 64); err != nil {
				return fmt.Errorf("%s, the row %q: %w", readme, row[0], err)
			}
			values.XYs, values.Labels = append(values.XYs, plotter.XY{X: float64(j), Y: ratios[j]}), append(values.Labels, cell)
		}
		bars, labels := must(plotter.NewBarChart(ratios, width)), must(plotter.NewLabels(values))
		bars.Offset, bars.LineStyle.Width, bars.Color = width*(vg.Length(i)-vg.Length(len(rows)-2)/2), 0, colors[i%len(colors)]
		labels.Offset = vg.Point{X: bars.Offset - 6, Y: 3}
		p.Add(bars, labels)
		p.Legend.Add(row[0], bars)
		top = max(top, slices.Max(ratios))
	}
	parity := plotter.NewFunction(func(float64) float64 { return 1 })
	parity.Dashes = []vg.Length{3, 3}
	p.Add(parity)
	p.Y.Max = top * 1.5
	return p.Save(620, 280, path)
}
