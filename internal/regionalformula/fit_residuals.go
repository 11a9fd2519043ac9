package regionalformula

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/report"
)

// residualSection names the basins that the formula misses most, and maps how far it misses each.
func (f *Fitted) residualSection(basins []basin, rows []basinRow) report.Section {
	const mostWorst = 10
	worst := report.Table{
		Caption: "The worst basins, each with its family left out of the fit",
		Header:  []string{"Basin", "Name", "Area (km²)", "Own t0 (h)", "Fitted t0 (h)", "Formula over basin"},
	}
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rows[j].LeftOutError, rows[i].LeftOutError) })
	for _, i := range order[:min(mostWorst, len(order))] {
		b, r := basins[i], rows[i]
		worst.Rows = append(worst.Rows, []any{r.ID, b.row.Text("name"), b.number("area_km2"), r.T0, r.FittedT0,
			r.LeftOutRatio})
	}
	section := report.Section{Title: "Residuals", Tables: []report.Table{worst}}
	if m := residualMap(basins, rows); m != nil {
		section.Figures = []report.Figure{m}
	}
	return section
}

// residualMap is nil if the table does not place its outlets.
func residualMap(basins []basin, rows []basinRow) *report.Map {
	places := each(basins, func(b basin) orb.Point { return orb.Point{b.number("lon"), b.number("lat")} })
	isUnknown := func(p orb.Point) bool { return math.IsNaN(p.X() + p.Y()) }
	metres := dem.CellSize{Width: 111e3 * math.Cos(places[0].Y()*math.Pi/180), Height: 111e3} // in a unit of the places
	if slices.ContainsFunc(places, isUnknown) {
		places = each(basins, func(b basin) orb.Point { return orb.Point{b.number("x"), b.number("y")} })
		metres = dem.CellSize{Width: 1, Height: 1}
	}
	bound := orb.MultiPoint(places).Bound()
	if slices.ContainsFunc(places, isUnknown) || bound.Left() == bound.Right() || bound.Bottom() == bound.Top() {
		return nil
	}
	const side = 8 // cells of a blank ground
	stepX, stepY := (bound.Right()-bound.Left())/side, (bound.Top()-bound.Bottom())/side
	ground := &dem.DEM{Grid: dem.NewGrid(side, side, stepX*metres.Width, stepY*metres.Height)}
	ground.West, ground.North, ground.StepX, ground.StepY = bound.Left(), bound.Top(), stepX, stepY
	ground.Heights = slices.Repeat([]float32{float32(math.NaN())}, side*side)
	m := report.NewRelief(ground, ground.Whole()).Map(dem.Grid{}, nil, nil)
	m.Caption = "The formula's time over each basin's own, at the outlets. " +
		"Errors that cluster call for a predictor or a region."

	limits := []float64{0.8, 0.93, 1.07, 1.25}
	colors := []color.NRGBA{report.Red, report.Orange, report.Grey, report.Sky, report.Blue}
	for i, place := range places {
		if ratio := rows[i].LeftOutRatio; ratio > 0 {
			class, _ := slices.BinarySearch(limits, ratio)
			m.Point(place, colors[class], 8)
		}
	}
	m.Key(fmt.Sprint("under ", limits[0]), report.Dots, colors[0])
	for class := 1; class < len(limits); class++ {
		m.Key(fmt.Sprint(limits[class-1], " to ", limits[class]), report.Dots, colors[class])
	}
	m.Key(fmt.Sprint("over ", limits[len(limits)-1]), report.Dots, colors[len(limits)])
	return m
}
