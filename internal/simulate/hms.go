package simulate

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
	"github.com/basintime/basintime/internal/units"
)

// HMS is the numbers that go with the tables for HEC-HMS: every table is relative to this one tc.
type HMS struct {
	Area      float64 `json:"area_km2"`
	Tc        float64 `json:"tc_h"`
	Storage   float64 `json:"storage_h"`
	Intensity float64 `json:"index_excess_mm_h"`
	DesignTc  float64 `json:"design_tc_h"` // the run's; NaN without one

	unit     []unitOrdinate
	timeArea []timeAreaPoint // none without a run
	tcs      []tcPoint
	storages []storagePoint
}

type timeAreaPoint struct {
	Time float64 `json:"percent_of_tc"`
	Area float64 `json:"percent_of_area"`
}

type unitOrdinate struct {
	Time float64 `json:"time_h"`
	Flow float64 `json:"flow_m3s_per_mm"`
}

type tcPoint struct {
	IntensityShare float64 `json:"percent_of_index_excess"`
	TcShare        float64 `json:"percent_of_index_tc"`
	Intensity      float64 `json:"excess_mm_h"`
	Tc             float64 `json:"tc_h"`
	DesignTc       float64 `json:"design_tc_h"`
}

type storagePoint struct {
	IntensityShare float64 `json:"percent_of_index_excess"`
	StorageShare   float64 `json:"percent_of_index_storage"`
	Intensity      float64 `json:"excess_mm_h"`
	Storage        float64 `json:"storage_h"`
}

// HMS describes a transform in the terms of HEC-HMS. The multiplier is the transform's further roughness.
func (c *Catchment) HMS(transform hydrograph.Transform, multiplier, stepHours float64) (*HMS, error) {
	curve, err := c.clarkCurve(multiplier)
	if err != nil {
		return nil, err
	}
	h := &HMS{Area: c.Area, Tc: curve.Hours[len(curve.Hours)-1], Intensity: c.Reference, unit: []unitOrdinate{{}}}
	h.DesignTc = math.NaN()
	if c.Run != nil {
		h.DesignTc = cmp.Or(c.Run.Recommended.Tc, c.Run.TravelTime.T97)
	}
	// A unit hydrograph stands for one intensity, so a transform that varies is taken at the reference.
	unit := flood.UnitHydrograph(transform, c.Reference, stepHours)
	for i, share := range append(unit, 0) {
		h.unit = append(h.unit, unitOrdinate{float64(i+1) * stepHours, share * c.FlowPerDepth(stepHours)})
	}
	if clark, isClark := transform.(hydrograph.TimeArea); isClark && clark.Storage > 0 {
		h.Storage = clark.Storage
	} else {
		h.Storage = flood.ClarkStorage(curve, unit, stepHours)
	}
	// The storage follows tc, so that R/(tc + R) stays the same.
	for i, share := range c.variableClark() {
		percent := excessPercents[i]
		intensity := c.Reference * percent / 100
		h.tcs = append(h.tcs, tcPoint{percent, 100 * share, intensity, share * h.Tc, h.DesignTc})
		h.storages = append(h.storages, storagePoint{percent, 100 * share, intensity, share * h.Storage})
	}
	for i := 0; i < len(curve.Hours) && c.Run != nil; i++ {
		h.timeArea = append(h.timeArea, timeAreaPoint{100 * (curve.Hours[i] / h.Tc), 100 * curve.Shares[i]})
	}
	return h, nil
}

// excessPercents are the rows of Variable Clark's curves, in per cent of the index excess.
var excessPercents = []float64{0, 5, 10, 25, 50, 75, 100, 150, 200, 300, 500, 1000, 2000}

// variableClark is tc at each of those, as a share of the constant one. On a run's own curve, the row of no excess
// has the time of 1%, and no wave covers the longest flow path faster than a river's can.
func (c *Catchment) variableClark() []float64 {
	intensities := make([]float64, len(excessPercents))
	floats.ScaleTo(intensities, c.Reference/100, excessPercents)
	var shortest float64
	if c.followsCurve {
		intensities[0] = c.Reference / 100
		shortest = min(c.ConstantTc, 1000*c.Run.Basin.LongestFlowPath/timing.FastestWave/units.Hour)
	}
	shares := c.timesAt(intensities...)
	for i, hours := range shares {
		shares[i] = max(hours, shortest) / c.ConstantTc
	}
	return shares
}

// clarkCurve is a time-area curve that ends at the basin's tc. That of a run keeps its own times, unless the user gave
// another law or intensity, and is never cut before 97% of the area. A further roughness lengthens tc with the times.
func (c *Catchment) clarkCurve(multiplier float64) (hydrograph.TimeArea, error) {
	if c.Run == nil {
		return flood.UsualTimeArea(c.ConstantTc), nil
	}
	curve, err := c.Curve(1)
	if err != nil {
		return curve, err
	}
	end := max(c.runsTc, c.t97OfRun())
	stretch := c.ConstantTc / c.runsTc
	if c.hasGivenLaw {
		stretch = c.ConstantTc / end
	}
	if multiplier != 1 {
		meanBefore := flood.MeanTime(curve)
		if curve, err = c.Curve(multiplier); err != nil {
			return curve, err
		}
		end *= flood.MeanTime(curve) / meanBefore
	}
	curve = flood.EndedAt(curve, end)
	floats.Scale(stretch, curve.Hours)
	return curve, nil
}

// Describe is a sentence for a page.
func (h *HMS) Describe(u report.System) string {
	return fmt.Sprintf("The tables for HEC-HMS go with a tc of %s, a storage coefficient of %s and an index excess of %s.",
		u.Text(h.Tc, "h"), u.Text(h.Storage, "h"), u.Text(h.Intensity, "mm/h"))
}

// Write writes the numbers, and the tables that HEC-HMS takes as paired data.
func (h *HMS) Write(folder *results.Folder) (err error) {
	if h.timeArea != nil {
		err = results.WriteCSV(folder, "hms_time_area.csv", h.timeArea)
	}
	return cmp.Or(err,
		results.WriteCSV(folder, "hms_parameters.csv", []*HMS{h}),
		results.WriteCSV(folder, "hms_unit_hydrograph.csv", h.unit),
		results.WriteCSV(folder, "hms_variable_clark.csv", h.tcs),
		results.WriteCSV(folder, "hms_variable_clark_storage.csv", h.storages))
}
