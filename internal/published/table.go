package published

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/table"
)

// ColumnRead is a column of the table, and the input that it was taken for.
type ColumnRead struct {
	Column string `json:"column"`
	Input  string `json:"input"`
}

var idColumns = regression.IDColumns

func (c *Comparison) openTable(path string) (*table.Table, error) {
	expected := slices.Concat(idColumns, []string{"area_km2", "length_km", "slope"})
	t, err := table.Open(path, c.Settings.Options, expected...)
	if err == nil {
		c.Warnings.Merge(t.EncodingDoubt())
	}
	return t, err
}

func (c *Comparison) readTable(path string) error {
	t, err := c.openTable(path)
	if err != nil {
		return err
	}
	idCol, statusCol := t.Column(idColumns...), t.Column("status")
	regionCol, veldCol := t.Column("region"), t.Column("veld_region")
	for row := range t.Rows() {
		if t.Text(row, statusCol) == "failed" {
			continue
		}
		name := cmp.Or(t.Text(row, idCol), strconv.Itoa(row+1))
		b := &basin{name: name, inputs: formulas.Inputs{}, rows: []regression.Row{{Table: t, Index: row}}}
		setRegion(b.inputs, "region", t.Text(row, regionCol))
		setRegion(b.inputs, "veld_region", t.Text(row, veldCol))
		c.basins = append(c.basins, b)
	}
	for _, v := range formulas.Variables() {
		names := namesOf(v)
		if v.Symbol == "i" && t.Column("runoff_depth_mm") >= 0 { // in basins.csv the intensity is of runoff, not rain
			v.Name, names = "excess_intensity", []string{"intensity"}
		}
		if err := c.readColumn(t, v, names); err != nil {
			return err
		}
	}
	for col, name := range t.Header {
		isRead := slices.ContainsFunc(c.Columns, func(read ColumnRead) bool { return read.Column == name })
		if !isRead && name != "" && !slices.Contains([]int{idCol, statusCol, regionCol, veldCol}, col) {
			c.unused = append(c.unused, name)
		}
	}
	return nil
}

// whatWasRead has a sentence for each file.
func (c *Comparison) whatWasRead() (sentences []string) {
	if c.Settings.Table != "" {
		var taken []string
		for _, read := range c.Columns {
			taken = append(taken, fmt.Sprintf("%s from %q", read.Input, read.Column))
		}
		sentence := fmt.Sprintf("%d basin(s) from %s: %s", len(c.basins), c.Settings.Table, strings.Join(taken, ", "))
		if c.unused != nil {
			sentence += "; no formula takes " + report.Some(c.unused)
		}
		sentences = append(sentences, report.Printable(sentence))
	}
	if c.RainRead != nil {
		sentences = append(sentences, report.Printable(c.RainRead.String()))
	}
	return sentences
}

func (c *Comparison) readColumn(t *table.Table, v formulas.Variable, names []string) error {
	col, factor := t.UnitColumn(v.Unit, names...)
	isBare := col < 0
	if isBare {
		if col, factor = t.Column(names...), 1; col >= 0 && v.Unit != "" && v.Unit != "m/m" {
			return fmt.Errorf("%s: the column %s has no unit; end its name with one, as in %s_%s",
				t.Path, t.Name(col), names[0], table.Key(v.Unit))
		}
	}
	if col < 0 {
		return nil
	}
	c.Columns = append(c.Columns, ColumnRead{t.Header[col], v.Name})
	for _, b := range c.basins {
		row := b.rows[0].Index
		value, err := t.Number(row, col)
		switch {
		case err != nil:
			return err
		case math.IsNaN(value) || (value <= 0 && (v.Symbol == "Dd" || v.Symbol == "dz")): // a real basin can lack these
			continue
		case isBare && v.Unit == "m/m" && value > 1:
			return t.Errorf(row, "a slope of %g m/m is over 45°; if %s is in per cent, end its name with _pct",
				value, t.Name(col))
		}
		if err := v.Check(value * factor); err != nil {
			return t.Errorf(row, "%v", err)
		}
		b.inputs[v.Name] = value * factor
	}
	return nil
}
