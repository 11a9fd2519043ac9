package calibrate

import (
	"cmp"
	"fmt"
	"math"

	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/simulate"
)

func (c *Calibrated) write(folder *results.Folder) error {
	return cmp.Or(
		results.WriteCSV(folder, "hydrograph.csv", c.rows()), results.WriteCSV(folder, "scores.csv", c.Events),
		c.HMS.Write(folder),
		folder.WriteJSON(simulate.FloodFile, c), c.Settings.Units.Page(c.page()).Write(folder),
	)
}

type calibrationRow struct {
	Time     string  `json:"time"`
	Rain     float64 `json:"rain_mm"`
	Excess   float64 `json:"excess_mm"`
	Flow     float64 `json:"flow_m3s"`
	Observed float64 `json:"observed_m3s"`
	Constant float64 `json:"flow_constant_m3s"`
	Baseflow float64 `json:"baseflow_m3s"`
	Event    int     `json:"event"`
}

func (c *Calibrated) rows() (rows []calibrationRow) {
	for i, e := range c.events {
		own := c.Events[i].simulation
		flow, constant := c.flows(e, own.Flow), c.flows(e, c.Constant.Events[i].simulation.Flow)
		observed, base := c.flows(e, e.Flow), c.flows(e, e.Baseflow)
		for j, rain := range e.Rain {
			rows = append(rows, calibrationRow{
				Time: records.Stamp(e.rain.Time(j)), Rain: rain, Excess: own.Excess[j], Event: i + 1,
				Flow: flow[j], Observed: observed[j], Constant: constant[j], Baseflow: base[j],
			})
		}
	}
	return rows
}

// Text implements results.Result.
func (c *Calibrated) Text() string {
	text := c.Read.Text(c.Settings.Units) + "\n" + c.fitTable().Text()
	if !math.IsNaN(c.RunMultiplier) {
		text += fmt.Sprintf("To use this roughness, repeat the run with --roughness-multiplier %.4g\n", c.RunMultiplier)
	}
	return text
}
