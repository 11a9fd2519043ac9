package main

import (
	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/runfolder"
)

func (a *app) runCommand() *cobra.Command {
	s := runfolder.Request{OneBasin: job.DefaultOneBasin()}
	command := &cobra.Command{
		Use:   "run DEM... -o DIR",
		Short: "Isochrones, time-area histogram and time of concentration of one basin",
		Long: "Routes the DEM, finds the basin above the outlet, and writes its travel times, isochrones,\n" +
			"tc curve and report. A DEM is a file, several tiles, a folder, a glob, an archive or a VRT.",
		Example: "  basintime run testdata/jacksboro.tif --outlet -84.3225,36.5192 -o basin\n" +
			"  basintime run testdata/jacksboro.tif --outlet -84.3225,36.5192 " +
			"--idf testdata/ddf.csv --soil-group C -o design\n" +
			"  basintime run testdata/jacksboro.tif -o largest-basin",
		Args: needs("a DEM"),
		RunE: a.does(func(arguments []string) (results.Result, error) {
			s.DEM, s.Defaults, s.Progress = arguments, a.defaults, a.progress
			return runfolder.Make(s, a.target)
		}),
	}
	f := flagsOf(command)
	f.output(a)
	f.basin(&s.OneBasin, "the outlet as `X,Y`, or a file with one point (default: the largest basin's)")
	f.StringSliceVar((*[]string)(&s.Only), "only", nil,
		"write only these `PARTS`, for speed: summary, tables, report, rasters, layers")
	f.StringSliceVar((*[]string)(&s.Extras), "write", nil,
		"also write these `RASTERS`: by-depth (the travel times of each of --depths), flow-length, speed")
	f.units(&s.Units)
	f.needs("snap", "outlet")
	f.usual("out", "overwrite", "outlet", "outlet-crs", "expected-area", "surface", "land-cover",
		"idf", "return-period", "soil-group", "cn")
	return command
}

// basin adds the flags that find and time one basin, and leaves the help at the group of the output.
func (f flags) basin(s *job.OneBasin, outletUsage string) {
	f.heading("Outlet")
	f.text(&s.Outlet, "outlet", outletUsage)
	f.optional(&s.ExpectedArea, "expected-area", "known area in `KM2`, which picks among the streams in reach")
	f.outlets(&s.OutletSettings)
	f.timing(&s.TimingSettings)
	f.design(&s.DesignSettings)
	f.terrain(&s.TerrainSettings)
	f.inUnit("km2", "expected-area", "channel-area")
	f.heading("Output")
}
