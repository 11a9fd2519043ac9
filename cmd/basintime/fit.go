package main

import (
	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/regionalformula"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) fitCommand() *cobra.Command {
	s := regionalformula.FitSettings{Method: "segments"}
	command := &cobra.Command{
		Use:   "fit DIR -o DIR",
		Short: "Fit the regional formula to the basins of a batch",
		Long: "Fits tc = L^α1 · J^α2 · i^(−β0·J^−β1) to basins.csv and tc_curves.csv, which may be your own.\n" +
			"With --method recommended, it also has a constant factor.",
		Example: "  basintime batch testdata/jacksboro.tif --auto 5,40 -o region\n" +
			"  basintime fit region --method recommended -o formula",
		Args: needsOne("the folder of a batch"),
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.Batch = arguments[0]
			return regionalformula.Fit(s, a.target)
		}),
	}
	f := flagsOf(command)
	f.heading("Output")
	f.output(a)
	f.heading("Fit")
	f.choice(&s.Method, "method", "recommended|segments|cells", "whose `CURVES` to fit: recommended for the design tc")
	f.choice(&s.Quantity, "quantity", "tc|lag", "`TIME` of those curves (default tc)")
	f.StringSliceVar(&s.Predictors, "predictors", nil,
		"further `COLUMNS` of basins.csv, each a factor of t0 with its own exponent; write 101-forest_pct to shift one")
	f.text(&s.RegionColumn, "region-column", "`COLUMN` of regions, each of which gets its own factor")
	f.text(&s.Observed, "observed", "`FILE` of observed times to join by id, such as gauges.csv from observe")
	f.text(&s.Regress, "regress", "fit this `COLUMN` of times in place of the curves")
	f.StringSliceVar(&s.Exclude, "exclude", nil, "`IDS` of basins to leave out")
	f.heading("Tables")
	f.tables(&s.Options)
	f.usual("out", "method", "predictors", "exclude")
	return command
}
