package main

import (
	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/regionalformula"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) predictCommand() *cobra.Command {
	s := regionalformula.PredictSettings{}
	command := &cobra.Command{
		Use:   "predict FORMULA",
		Short: "Apply a regional formula to an ungauged basin",
		Long: "FORMULA is the folder that fit or formulas --regress wrote,\n" +
			"or the word published for the Mediterranean coefficients.",
		Example: "  basintime predict published --set length=20km --set slope=5%",
		Args:    needsOne("the folder of a fit, or the word published"),
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.Regional = arguments[0]
			if s.Table != "" {
				return regionalformula.PredictTable(s, a.target)
			}
			return regionalformula.Predict(s)
		}),
	}
	f := flagsOf(command)
	f.heading("Basin")
	f.text(&s.Basin, "basin", "take the basin from the `DIR` of a run")
	f.set(&s.Set)
	f.text(&s.Table, "table", "or take many basins from a `FILE` with the columns of basins.csv")
	f.heading("Runoff")
	f.numbers(&s.Intensities, "intensity",
		"runoff intensities in `MM_H` (default 1,5,10,25; for a table, each row's own or that of a rare storm)")
	f.inUnit("mm/h", "intensity")
	f.heading("Output")
	f.output(a)
	f.needs("out", "table")
	f.needs("overwrite", "table")
	f.heading("Tables")
	f.tables(&s.Options)
	f.usual("basin", "set", "table", "intensity", "out")
	return command
}
