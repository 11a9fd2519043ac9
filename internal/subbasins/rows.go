package subbasins

import (
	"fmt"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
)

// Subbasin is a row of subbasins.csv. Its times run to the junction that it drains to.
type Subbasin struct {
	Name        string  `json:"id"`
	Downstream  string  `json:"downstream_id"`
	X           float64 `json:"x"` // of its last cell
	Y           float64 `json:"y"`
	Area        float64 `json:"area_km2"`
	CurveNumber float64 `json:"curve_number"`
	Path        float64 `json:"longest_flow_path_km"`
	Slope       float64 `json:"main_stream_slope"`
	Tc          float64 `json:"tc_h"`
	Lag         float64 `json:"lag_h"`
	Storage     float64 `json:"storage_h"`
	DesignTc    float64 `json:"design_tc_h"` // the same as its tc, since the whole model is timed for the design storm

	divide orb.MultiPolygon
	middle orb.Point
}

// Reach is a row of reaches.csv.
type Reach struct {
	Name       string  `json:"id"`
	Upstream   string  `json:"upstream_id"`
	Downstream string  `json:"downstream_id"`
	Length     float64 `json:"length_km"`
	Slope      float64 `json:"slope"`
	K          float64 `json:"muskingum_k_h"`
	X          float64 `json:"muskingum_x"`
	Steps      int     `json:"muskingum_steps"`

	line orb.LineString
}

func junctionName(j int) string {
	if j == 0 {
		return "Outlet"
	}
	return fmt.Sprint("J", j)
}

func subbasinRows(b *flowroute.Basin, m *Lumped, curveNumbers []float64, rules release.Floods) (rows []Subbasin) {
	labels := layers.OnGrid(b, 0, func(k int) uint16 { return m.Labels[k] + 1 })
	divides := layers.Trace(b.Terrain.Grid, labels, len(m.Subbasins))[1:]
	for i, s := range m.Subbasins {
		at := b.Terrain.Center(int(b.Cells[s.Foot]))
		middle, _ := planar.CentroidArea(divides[i])
		rows = append(rows, Subbasin{
			Name: fmt.Sprint("S", i+1), Downstream: junctionName(s.Junction), X: at[0], Y: at[1],
			Area: s.Area / units.Km2, CurveNumber: curveNumbers[i], Path: s.LongestPath / 1000, Slope: s.MainSlope,
			Tc: s.Tc / units.Hour, Lag: s.Lag / units.Hour, Storage: s.Storage(rules.ClarkFromDry) / units.Hour,
			DesignTc: s.Tc / units.Hour, divide: divides[i], middle: middle,
		})
	}
	return rows
}

func reachRows(b *flowroute.Basin, m *Lumped) (rows []Reach) {
	step := m.Step()
	for j := 1; j < len(m.Junctions); j++ {
		r := m.Junctions[j].Reach
		routing := r.Muskingum(step)
		rows = append(rows, Reach{
			Name: fmt.Sprint("R", j), Upstream: junctionName(j), Downstream: junctionName(r.To),
			Length: r.Length / 1000, Slope: r.Slope, K: r.Time / units.Hour, X: routing.X, Steps: routing.Steps,
			line: layers.Line(b, r.Cells),
		})
	}
	return rows
}
