package batch

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"github.com/basintime/basintime/internal/parallel"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/zonal"
)

// This file gives the basins the columns that describe them for a regression: from rasters, and from the outlets' file.

// zonalRaster is one of --zonal or --zonal-classes.
type zonalRaster struct {
	name, file string
	byClass    bool
}

func (s Settings) zonalRasters() (all []zonalRaster) {
	for i, pair := range slices.Concat(s.Zonal, s.ZonalClasses) {
		name, file, _ := strings.Cut(pair, "=")
		all = append(all, zonalRaster{name, file, i >= len(s.Zonal)})
	}
	return all
}

func (s Settings) checkZonal(c *results.Checks) {
	taken := append(usualColumns(), "fid", "geom", "curve_number")
	for _, r := range s.zonalRasters() {
		c.That(table.Key(r.name) != "" && r.file != "",
			"--zonal and --zonal-classes take NAME=RASTER, as in rain_mm=rain.tif")
		c.That(!slices.Contains(taken, strings.ToLower(r.name)), "--zonal: basins.csv has a column %s already", r.name)
		taken = append(taken, strings.ToLower(r.name))
	}
}

// zonalFiles are those of all the rasters. It opens them, so that a fault shows before the long work.
func (s Settings) zonalFiles() (files []string, err error) {
	for _, r := range s.zonalRasters() {
		tiles, err := rasters.Tiles(r.file)
		if err != nil {
			return nil, fmt.Errorf("--zonal %s: %w", r.name, err)
		}
		for _, tile := range tiles {
			files = append(files, tile.Files...)
		}
	}
	return files, nil
}

// describe adds the further columns to every basin. Their outlines are in a CRS.
func (s Settings) describe(basins []basin, crs string) error {
	addColumn := func(name string, valueOf func(i int) any) {
		for i := range basins {
			basins[i].further = append(basins[i].further, results.Field{Name: name, Value: valueOf(i)})
		}
	}
	if slices.ContainsFunc(basins, func(b basin) bool { return b.SurfaceShares != nil }) {
		for _, surface := range s.Defaults.Release().Model.Surfaces {
			addColumn(surface.Name+"_pct", func(i int) any {
				if basins[i].SurfaceShares == nil {
					return math.NaN()
				}
				return 100 * basins[i].SurfaceShares[surface.Name]
			})
		}
	}
	wanted := s.zonalRasters()
	sums, err := sumRasters(wanted, basins, crs)
	if err != nil {
		return err
	}
	for j, r := range wanted {
		warnOfGaps(r, sums[j], basins)
		if !r.byClass {
			addColumn(r.name, func(i int) any { return sums[j][i].Mean() })
		}
		for _, code := range codesIn(sums[j]) {
			addColumn(fmt.Sprintf("%s_%d_pct", r.name, code), func(i int) any { return percentOf(sums[j][i], code) })
		}
	}
	taken := append(records(basins)[0].Names(), "", "fid", "geom")
	fullest := slices.MaxFunc(basins, func(a, b basin) int { return len(a.Attributes) - len(b.Attributes) })
	attributes := slices.Sorted(maps.Keys(fullest.Attributes))

	for j, column := range results.FreeNames(attributes, "outlet_", &taken) {
		addColumn(column, func(i int) any { return basins[i].Attributes[attributes[j]] })
	}
	return nil
}

func sumRasters(wanted []zonalRaster, basins []basin, crs string) ([][]zonal.Sums, error) {
	var outlines []orb.MultiPolygon
	for _, b := range basins {
		outlines = append(outlines, b.outline)
	}
	sums := make([][]zonal.Sums, len(wanted))
	var group errgroup.Group
	group.SetLimit(min(parallel.Workers(), 4))
	for j, r := range wanted {
		group.Go(func() (err error) {
			sums[j], err = zonal.Sum(r.file, r.byClass, outlines, crs)
			return err
		})
	}
	return sums, group.Wait()
}

func warnOfGaps(r zonalRaster, sums []zonal.Sums, basins []basin) {
	for i, own := range sums {
		if own.Coverage() < 0.999 {
			basins[i].Warnings.Add("raster_gaps", "the raster of %s covers only %.1f%% of the basin, "+
				"and says nothing of the rest", r.name, 100*max(0, own.Coverage()))
		}
	}
}

// codesIn lists the classes that any basin has.
func codesIn(sums []zonal.Sums) (codes []int) {
	for _, own := range sums {
		for code := range own.Classes {
			if percentOf(own, code) > 0 {
				codes = append(codes, code)
			}
		}
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// percentOf rounds, since the sums leave traces of the classes beside a basin.
func percentOf(s zonal.Sums, code int) float64 {
	if math.IsNaN(s.Mean()) {
		return math.NaN()
	}
	return math.Abs(math.Round(1e6*s.Classes[code]/s.Covered)) / 1e4
}
