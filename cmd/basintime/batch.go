package main

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/basintime/basintime/internal/batch"
	"github.com/basintime/basintime/internal/results"
)

func (a *app) batchCommand() *cobra.Command {
	request := batch.NewRequest()
	slurm, useSlurm := batch.Slurm{Shards: 8}, false
	command := &cobra.Command{
		Use:   "batch DEM... --outlets FILE -o DIR",
		Short: "Response times of many basins",
		Long: "Routes the DEM once and times the basin of each outlet, with the settings of run. Outlets are points\n" +
			"in a vector file, or rows of a table with x,y or lon,lat, and optionally id, name, area (km2) and dem.",
		Example: "  basintime batch testdata/jacksboro.tif --auto 5,40 -o region",
	}
	command.RunE = a.does(func(arguments []string) (results.Result, error) {
		request.DEM, request.Target, request.Progress = arguments, a.target, a.progress
		request.Defaults = a.defaults
		if !useSlurm {
			if command.Flags().Changed("shards") || slurm.Options != nil {
				return nil, results.Usage("--shards and --sbatch need --slurm")
			}
			return batch.Run(request)
		}
		repeated := givenFlags(command, "slurm", "shards", "sbatch", "resume", "json")
		slurm.Arguments = slices.Concat(repeated, []string{"--"}, arguments)
		return batch.Submit(request, slurm)
	})
	f := flagsOf(command)
	f.heading("Outlet")
	f.text(&request.Outlets, "outlets", "`FILE` of outlets")
	f.numbers(&request.Auto, "auto", "or pick basins, none inside another, of `MIN,MAX` km2")
	f.outlets(&request.OutletSettings)
	f.timing(&request.TimingSettings)
	f.design(&request.DesignSettings)
	f.terrain(&request.TerrainSettings)
	f.heading("Output")
	f.output(a)
	f.toggle(&request.PerBasin, "per-basin", "also write each basin's full run folder")
	f.StringArrayVar(&request.Zonal, "zonal", nil,
		"add a column with each basin's mean of a raster, as `NAME=RASTER`; may be repeated")
	f.StringArrayVar(&request.ZonalClasses, "zonal-classes", nil,
		"or columns with the share of each of its classes, as `NAME=RASTER`")
	f.heading("Large batches")
	f.toggle(&request.Resume, "resume", "continue an interrupted batch")
	f.Var(&request.Shard, "shard", "do only part I of N, from 1; join the parts with merge")
	f.toggle(&useSlurm, "slurm", "submit the shards as a Slurm job array, and their merge")
	f.whole(&slurm.Shards, "shards", "split into `N` shards for Slurm")
	f.StringArrayVar(&slurm.Options, "sbatch", nil,
		"pass this `OPTION` to sbatch, as in --sbatch=--mem=8G; may be repeated")
	f.needs("snap", "outlets")
	f.needs("outlet-crs", "outlets")
	f.usual("outlets", "auto", "out", "resume", "surface", "land-cover", "idf", "return-period", "soil-group")
	return command
}

// givenFlags spells out the flags that were set, except some.
func givenFlags(command *cobra.Command, except ...string) (words []string) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			values = list.GetSlice()
		}
		for _, value := range values {
			if !slices.Contains(except, flag.Name) {
				words = append(words, "--"+flag.Name+"="+value)
			}
		}
	})
	return words
}
