package main

import (
	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/observe"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) observeCommand() *cobra.Command {
	s := observe.DefaultSettings()
	command := &cobra.Command{
		Use:   "observe FLOW... -o DIR",
		Short: "Response times from observed flow and rain",
		Long: "Finds the floods in a record and measures how fast they rose. It reads the files of\n" +
			"many agencies and loggers, tables of time and flow, and bare columns. For several gauges,\n" +
			"give each option once for all, or once for each in order.",
		Example: "  basintime observe testdata/gauge.csv --rain testdata/gauge.csv --area 45 --threshold 10 -o observed",
		Args:    needs("a record of flow"),
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.Flow = arguments
			return observe.Observe(s, a.target, a.progress)
		}),
	}
	f := flagsOf(command)
	f.heading("Gauges")
	f.numbers(&s.Areas, "area", "area of the basin in `KM2`")
	f.StringArrayVar(&s.Basins, "basin", nil, "`DIR` of a run, for its area, and to hold its curve against the floods")
	f.StringSliceVar(&s.IDs, "id", nil, "`NAMES` of the gauges (default: from the files)")

	f.heading("Floods")
	f.numbers(&s.Thresholds, "threshold", "least peak of a flood in `M3S` (default: the smallest annual maximum)")
	f.whole(&s.YearStart, "year-start", "`MONTH` in which the hydrological year starts")
	f.StringSliceVar(&s.Exclude, "exclude", nil, "reject these `EVENTS`, each by its number or a date within it")
	f.number(&s.Ratio, "ratio", "the ratio `X`: 1 for the time to peak, 1.667 for the lag")

	f.heading("Baseflow")
	f.choice(&s.Filter, "filter", "nathan-mcmahon|chapman|chapman-printed|ladson", "baseflow `METHOD`")
	f.optional(&s.Alpha, "alpha", "its `ALPHA`, per step (default 0.995; ladson 0.98)")
	f.optional(&s.Beta, "beta", "its `BETA` (default 0.5)")
	f.optional(&s.Passes, "passes", "`N` passes, forwards and backwards in turn (default 1; ladson 3)")
	f.optional(&s.Reflect, "reflect", "mirror `N` values at each end (default 0; ladson 30)")

	f.heading("Rain")
	f.StringArrayVar(&s.Rain, "rain", nil, "`FILE` of rain, for the times that start from it")
	f.choice(&s.Losses, "losses", "phi|share", "`METHOD` that finds its excess")
	const definitions = "centroid|inflection|maryland|burst|rise"
	f.choice(&s.TcDefinition, "tc-definition", definitions, "`TIME` for the observed power law")

	f.heading("Output")
	f.output(a)
	f.units(&s.Units)
	f.heading(recordsHeading)
	f.StringArrayVar(&s.FlowColumns, "flow-column", nil, "`NAME` or number of the column of flow")
	f.StringArrayVar(&s.RainColumns, "rain-column", nil, "`NAME` or number of the column of rain")
	f.records(&s.Settings, true)
	f.inUnit("km2", "area")
	f.inUnit("m3/s", "threshold")
	f.usual("area", "threshold", "rain", "out")
	return command
}
