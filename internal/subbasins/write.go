package subbasins

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

// usualAbstraction is the share of the retention that HEC-HMS takes as the initial abstraction, unless it is told.
const usualAbstraction = 0.2

// Write adds the model's tables and its file for HEC-HMS to a folder.
func (model *Model) Write(folder *results.Folder, u report.System) error {
	return cmp.Or(
		results.WriteCSV(folder, "subbasins.csv", model.Subbasins),
		results.WriteCSV(folder, "reaches.csv", model.Reaches),
		folder.WriteText("model.basin", model.forHMS(u).Text()),
	)
}

func (model *Model) forHMS(u report.System) HMSModel {
	m := HMSModel{
		Name: "basintime", Clark: model.isClark, English: u == report.US,
		Description: fmt.Sprintf("Times for %s of runoff. Use a time step of %g min.",
			u.Text(model.Intensity, "mm/h"), model.Step),
	}
	for _, s := range model.Subbasins {
		abstraction := math.NaN()
		if retention, err := hydrograph.Retention(s.CurveNumber, "normal"); err == nil &&
			model.abstractionRatio != usualAbstraction {
			abstraction = model.abstractionRatio * retention
		}
		m.Subbasins = append(m.Subbasins, HMSSubbasin{
			Name: s.Name, Downstream: s.Downstream, At: s.middle, Area: s.Area,
			CurveNumber: s.CurveNumber, Abstraction: abstraction, Tc: s.Tc, Storage: s.Storage, Lag: s.Lag,
		})
	}
	for _, r := range slices.Backward(model.Reaches) {
		reach := HMSReach{Name: r.Name, Downstream: r.Downstream, To: r.line[len(r.line)-1], K: r.K, X: r.X, Steps: r.Steps}
		m.Junctions = append(m.Junctions, HMSJunction{Name: r.Upstream, At: r.line[0], Reach: reach})
	}
	m.Junctions = append(m.Junctions, HMSJunction{Name: junctionName(0), At: model.outlet})
	return m
}
