package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
)

var transformNames = strings.Join(simulate.TransformNames(), "|")

func (a *app) hydrographCommand() *cobra.Command {
	s := simulate.DefaultSettings()
	command := &cobra.Command{
		Use:   "hydrograph --basin DIR --rain FILE -o DIR",
		Short: "The flood from a record of rain or a design storm, or the peak of each return period",
		Long: "Turns rain into flow at the outlet. With --idf and no --duration, it gives the peak of each\n" +
			"return period. A quantity may carry its unit, as in 6in, 0.39mi2 or 45min.",
		Example: "  basintime hydrograph --area 0.39mi2 --tc 1.53 --cn 75 --depth 6in --pattern nrcs-ii -o tr55\n" +
			"  basintime hydrograph --area 45 --tc 3 --cn 75 --idf testdata/ddf.csv --return-period 10,100 -o design\n" +
			"  basintime hydrograph --area 45 --t0 3 --beta 0.22 --rain testdata/gauge.csv --to 2020-03-05 --cn 75 -o event",
		Args: cobra.NoArgs,
	}
	command.RunE = a.does(func([]string) (results.Result, error) {
		s.Defaults = a.defaults
		return simulate.Hydrograph(s, a.target, a.progress)
	})
	f := flagsOf(command)
	f.catchment(&s.BasinSettings)
	f.optional(&s.Lag, "lag", "or a lag in `HOURS`, which is b times tc")
	f.rain(&s.RainSettings)
	f.heading("Design storm")
	f.optional(&s.Depth, "depth", "a design storm of `MM`")
	f.Var(&s.Duration, "duration", "its length, such as 24h (default with --idf: one that fits the basin)")
	f.designStorm(&s.StormSettings)
	f.losses(&s.FloodSettings)
	f.heading("Baseflow")
	f.optional(&s.Baseflow, "baseflow", "flow in `M3S` at the start (default: that of --bfi, or 0)")
	f.number(&s.Recession, "recession", "`SHARE` of it that is left after a day")
	f.heading("Transform")
	f.StringSliceVar(&s.Transforms, "transform", s.Transforms,
		"`NAMES`, to be drawn together: "+spelledOut(transformNames)+
			" (default: storage with --basin, scs with --tc or --lag, otherwise varying)")
	f.optional(&s.B, "b", "time to peak as a `MULTIPLE` of tc (default 0.6)")
	f.optional(&s.C, "c", "base time as a `MULTIPLE` of tc (default 2.9)")
	f.optional(&s.PeakRateFactor, "peak-rate-factor", "`FACTOR` of the scs transform (default 484)")
	f.optional(&s.Storage, "storage", "Clark's storage coefficient in `HOURS` (default: the mean travel time)")
	f.number(&s.Multiplier, "roughness-multiplier", "`FACTOR` from calibrate, for storage, time-area, clark and kinematic")
	f.heading("Output")
	f.output(a)
	f.units(&s.Units)
	f.records(&s.Settings, false)
	f.heading("Losses")
	f.text(&s.FlowUnit, "flow-unit", "`UNIT` of the annual peaks, if their file does not say")
	f.needs("flow-unit", "annual-peaks")
	f.inUnit("mm", "depth")
	f.inUnit("h", "lag", "storage")
	f.inUnit("m3/s", "baseflow")
	f.usual("out", "basin", "area", "tc", "rain", "depth", "duration", "idf", "return-period", "pattern",
		"soil-group", "cn", "bfi", "annual-rain", "annual-peaks")
	return command
}

func (f flags) catchment(s *simulate.BasinSettings) {
	f.heading("Basin")
	f.text(&s.Basin, "basin", "`DIR` of a run")
	f.choice(&s.Method, "method", "recommended|segments|cells",
		"whose power `LAW` a unit hydrograph takes from it (default: the first)")
	f.text(&s.Regional, "regional", "take the law from this `FORMULA` instead: the folder of a fit, or published")
	f.set(&s.Set)
	f.optional(&s.Area, "area", "area in `KM2`")
	f.optional(&s.T0, "t0", "tc in `HOURS` at 1 mm/h")
	f.optional(&s.Beta, "beta", "`EXPONENT` of tc = t0·i^−β")
	f.optional(&s.Reference, "reference-intensity",
		"runoff in `MM_H` at which a constant tc is taken (default: the run's, or 10)")
	f.optional(&s.Tc, "tc", "in place of a law, one tc in `HOURS` for every intensity")
	f.inUnit("km2", "area")
	f.inUnit("h", "t0", "tc")
	f.inUnit("mm/h", "reference-intensity")
}

func (f flags) rain(s *records.RainSettings) {
	f.heading("Rain")
	f.text(&s.Rain, "rain", "`FILE` of rain")
	f.text(&s.RainColumn, "rain-column", "`NAME` or number of its column")
	f.text(&s.From, "from", "first `TIME` to use")
	f.text(&s.To, "to", "last `TIME` to use; a date alone includes that day")
}
