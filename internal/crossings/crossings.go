// Package crossings lists the places where streams pass under roads, and gives each the figures of its basin.
package crossings

import (
	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/culvert"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Crossing is a culvert, or another way of a stream under a road, with the figures that `run` gives there.
type Crossing struct {
	ID          int     `json:"id"`
	StreamID    int     `json:"stream_id"`
	X           float64 `json:"x"` // of the last cell above the road
	Y           float64 `json:"y"`
	Area        float64 `json:"area_km2"`
	Path        float64 `json:"longest_flow_path_km"`
	Slope       float64 `json:"main_stream_slope"`
	MeanSlope   float64 `json:"mean_slope"`
	Relief      float64 `json:"relief_m"`
	Tc          float64 `json:"tc_h"`
	T97         float64 `json:"t97_h"`
	Mean        float64 `json:"mean_h"`
	Intensity   float64 `json:"intensity_mm_h"`
	T0          float64 `json:"t0_h"`
	Beta        float64 `json:"beta"`
	Truncated   bool    `json:"truncated"`
	Merged      int     `json:"doubles_merged"`
	CurveNumber float64 `json:"curve_number"`
	Warnings    string  `json:"warnings"` // their codes
	Reason      string  `json:"reason"`   // why it lacks figures
	Culvert     string  `json:"culvert"`  // given or assumed
	CulvertID   string  `json:"culvert_id"`
	Roads       string  `json:"roads"` // the names of all that it passes under
	CutDepth    float64 `json:"cut_depth_m"`
	Ditch       float64 `json:"ditch_pct"` // of its area, that arrives along a road
	DesignFigures
	// Further are the design peaks and their storms' durations, and then the culvert's and the road's own attributes.
	Further results.Record `json:"further"`

	At    dem.Window `json:"-"` // its cell on the whole grid
	Cells int        `json:"-"` // of its basin; 0 if it is off the data

	site       culvert.Crossing
	centre     orb.Point // of its cell
	divide     orb.MultiPolygon
	doubts     warn.List
	years      []float64 // the return periods of its peaks
	reservoirs []int     // the numbers of those in its basin
}

// Set is the crossings of a job.
type Set struct {
	Rows     []*Crossing
	Openings []culvert.Opening // that are shown on the map

	job         *job.Job
	inventory   *culvert.Inventory
	search      culvert.Search
	given       []*Crossing // by the inventory's order; nil until one is found
	assumed     []*Crossing
	closeRelief *report.Relief // around the crossings; nil if none is on the DEM
}

// Failures counts the crossings that lack figures.
func Failures(rows []*Crossing) (failed int) {
	for _, c := range rows {
		if c.Reason != "" {
			failed++
		}
	}
	return failed
}
