package published

import (
	"maps"
	"path/filepath"

	"github.com/basintime/basintime/formulas"
	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/runfolder"
)

// basin is one set of inputs, and where it came from.
type basin struct {
	name   string
	inputs formulas.Inputs
	rows   []regression.Row   // in the table of basins, and in that of observations
	run    *runfolder.Summary // for --basin
}

func (c *Comparison) readBasins() error {
	s := c.Settings
	given, err := parseSet(s.Set)
	switch {
	case err != nil:
	case s.Basin != "":
		err = c.readRun(s.Basin)
	case s.Table != "":
		err = c.readTable(s.Table)
	default:
		c.basins = []*basin{{name: "basin", inputs: formulas.Inputs{}}}
	}
	if err != nil {
		return err
	}
	for _, b := range c.basins {
		maps.Copy(b.inputs, given)
	}
	if s.Observed != "" {
		return c.joinObserved(c.basins)
	}
	return nil
}

func (c *Comparison) readRun(dir string) error {
	run, err := runfolder.ReadSummary(dir)
	if err != nil {
		return err
	}
	for _, w := range run.Warnings {
		c.Warnings.Merge(w.From("run"))
	}
	inputs := run.FormulaInputs()
	if c.rain != nil {
		delete(inputs, "excess_intensity") // the curve gives it, not the run's map
	}
	c.basins = []*basin{{name: filepath.Base(dir), inputs: inputs, run: run}}
	return nil
}
