package batch

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/results"
)

// basin is a row with its shapes in the batch's CRS.
type basin struct {
	*Row
	home     *State
	outlet   orb.Point
	outline  orb.MultiPolygon
	nestedIn string
	further  results.Record // the columns that end its line

}

func (b basin) area() float64 { return b.Value("area_km2") }

// place decodes the shapes, and brings those from other DEMs into the CRS of the first, which it returns.
func place(basins []basin) (crs string, err error) {
	for i := range basins {
		b := &basins[i]
		b.outlet = orb.Point{b.Value("x"), b.Value("y")}
		if len(b.Outline) > 0 {
			shape, err := wkb.Unmarshal(b.Outline)
			if err != nil {
				return "", err
			}
			b.outline, _ = shape.(orb.MultiPolygon)
		}
		if crs = cmp.Or(crs, b.CRS); b.CRS != crs && b.CRS != "" {
			outlet := orb.Ring{b.outlet}
			rings := append(slices.Concat(b.outline...), outlet)
			for _, e := range b.Embankments {
				rings = append(rings, orb.Ring(e.Toes))
			}
			for _, ring := range rings {
				if err := gdal.Reproject(b.CRS, crs, ring); err != nil {
					return "", err
				}
			}
			b.outlet = outlet[0]
		}
	}
	return crs, nil
}

func findNesting(basins []basin) {
	shapes := make([]NestedBasin, len(basins))
	for i, b := range basins {
		shapes[i] = NestedBasin{Outlet: b.outlet, Outline: b.outline, Area: b.area()}
	}
	for i, parent := range Parents(shapes) {
		if parent != NoParent {
			basins[i].nestedIn = basins[parent].ID
		}
	}
}

// largestFirst lists the basins that have an outline, so that nested ones are drawn on top.
func largestFirst(basins []basin) []basin {
	drawn := slices.DeleteFunc(slices.Clone(basins), func(b basin) bool { return b.outline == nil })
	slices.SortStableFunc(drawn, func(a, b basin) int { return cmp.Compare(b.area(), a.area()) })
	return drawn
}
