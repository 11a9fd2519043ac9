package simulate

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
	"github.com/basintime/basintime/isochrone"
)

// SavedCurve reads the run's time_area.csv.
func (c *Catchment) SavedCurve() (hydrograph.TimeArea, error) {
	t, err := table.Open(filepath.Join(c.dir, "time_area.csv"), table.Options{}, "time_end_h", "cumulative_fraction")
	if err != nil {
		return hydrograph.TimeArea{}, err
	}
	hours, hoursErr := t.NamedNumbers("time_end_h")
	shares, sharesErr := t.NamedNumbers("cumulative_fraction")
	if err := cmp.Or(hoursErr, sharesErr); err != nil {
		return hydrograph.TimeArea{}, err
	}
	curve := hydrograph.TimeArea{Hours: append([]float64{0}, hours...), Shares: append([]float64{0}, shares...)}
	if last := len(hours); c.Run.TravelTime.Tc > curve.Hours[last-1] {
		curve.Hours[last] = min(curve.Hours[last], c.Run.TravelTime.Tc) // the last band ends after the slowest cell
	}
	rises := slices.IsSorted(curve.Hours) && slices.IsSorted(curve.Shares)
	if !rises || math.Abs(shares[len(shares)-1]-1) > 1e-4 {
		return curve, fmt.Errorf("%s: its times and fractions must rise, and the fractions end at 1", t.Path)
	}
	return curve, nil
}

// terrain prepares the run's basin with a further roughness multiplier.
func (c *Catchment) terrain(multiplier float64, speed isochrone.Speed) (flood.Terrain, error) {
	if multiplier == 1 && speed == isochrone.Celerity {
		return c.wave()
	}
	return c.newTerrain(multiplier, speed)
}

func (c *Catchment) newTerrain(multiplier float64, speed isochrone.Speed) (flood.Terrain, error) {
	t, err := c.cells()
	if err != nil {
		return t, err
	}
	model := timing.Multiply(t.Model.OnCells(c.Run.Settings.ChannelArea, t.Parameters), multiplier)
	model.Speed = speed
	t.Travel, err = isochrone.New(t.Basin, model)
	return t, err
}

// runsCurve gives the run's tc in hours at any runoff in mm/h. A folder without its rasters has only the law.
func (c *Catchment) runsCurve() func(intensity float64) float64 {
	t, err := c.wave()
	if err != nil {
		return c.Tc
	}
	curve := t.Travel.AtSpeed(isochrone.Speed(c.Run.TravelTime.Speed)).Curve()
	return func(intensity float64) float64 { return curve.At(intensity*units.MmPerHour) / units.Hour }
}

// Curve is the run's time-area curve at the runoff that was taken from it, with a further roughness multiplier.
func (c *Catchment) Curve(multiplier float64) (hydrograph.TimeArea, error) {
	if multiplier == 1 && !c.isRetimed {
		return c.SavedCurve()
	}
	return c.retimedCurve(multiplier)
}

func (c *Catchment) retimedCurve(multiplier float64) (hydrograph.TimeArea, error) {
	t, err := c.terrain(multiplier, isochrone.Speed(c.Run.TravelTime.Speed))
	if err != nil {
		return hydrograph.TimeArea{}, err
	}
	runoff := c.Run.TravelTime.Intensity
	if c.isRetimed {
		runoff = c.Run.Recommended.Intensity
	}
	return flood.TimeAreaCurve(t.Basin, t.Travel.UnderRain(c.rainRatio).Times(runoff*units.MmPerHour))
}

// Ground lays a design's curve numbers on the run's cells. It is nil if they do not vary by cell.
func (c *Catchment) Ground(d *flood.Design, tables table.Options, warnings *warn.List) (*flood.Ground, error) {
	if !d.VariesByCell() {
		return nil, nil
	}
	if c.Run == nil {
		return nil, results.Usage("a raster of curve numbers, or --soil-group, needs the basin's cells; give --basin DIR")
	}
	t, err := c.cells()
	if s := c.Run.Settings; err == nil && s.LandCover != "" && d.Settings.SoilGroup != "" {
		if t.Cover == nil { // as in the folders of earlier releases
			t.Cover, err = timing.Sample(t.Basin, s.LandCover, "the land cover", "the surface", warnings)
		}
		legend, legendErr := landcover.Load(s.LandCoverTable, tables)
		t.Legend = &legend
		if cmp.Or(err, legendErr) != nil {
			err = fmt.Errorf("--soil-group needs the run's land cover: %w", cmp.Or(err, legendErr))
		}
	}
	if err != nil {
		return nil, err
	}
	return d.GroundOn(t, warnings)
}

// stormTc is the tc in hours that `run` would fit its design storms to, with a further roughness multiplier.
func (c *Catchment) stormTc(d *flood.Design, multiplier float64) (float64, error) {
	t, err := c.terrain(multiplier, isochrone.Celerity)
	if err != nil {
		return 0, err
	}
	return d.StormTc(t, c.ConstantTc), nil
}
