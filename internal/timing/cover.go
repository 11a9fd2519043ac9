package timing

import (
	"cmp"
	"fmt"
	"math"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/cellset"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/warn"
)

// addLandCover gives each cell the surface and k of its class. The table's own n holds if it is the user's,
// or if the model has no surfaces.
func (g *ground) addLandCover(name string, legend *landcover.Table, m Model) error {
	fallback := fmt.Sprintf("n = %g with k = %g m/s", g.fields["overland-n"].Value, g.fields["overland-k"].Value)
	if m.Hillslope == "rills" {
		fallback = m.Surface + " ground"
	}
	codes, err := g.sample(name, "the land cover", fallback)
	if err != nil {
		return err
	}
	if legend == nil {
		if legend, err = recognize(name, codes, g.basin.Terrain.Grid, g.warnings); err != nil {
			return err
		}
	}
	n, k, unknown := legend.Apply(codes)
	if unknown != "" {
		g.warnings.Add("unknown_land_cover", "the %s table lacks some classes in the basin (%.300s); %s is used there",
			legend.Name, unknown, fallback)
	}
	if m.Constants.Surface != "" || m.Hillslope == "two-path" {
		g.addSurfaces(codes, *legend, m, n)
	}
	g.legend, g.cover = legend, codes
	if !m.FixesOverlandN {
		g.overlay("overland-n", n)
	}
	g.overlay("overland-k", k)
	return nil
}

func recognize(name string, codes []float32, grid dem.Grid, warnings *warn.List) (*landcover.Table, error) {
	legend, err := landcover.RecognizeAt(codes, landcover.PlaceOf(grid))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	warnings.Merge(legend.Doubt)
	return &legend, nil
}

// addSurfaces gives the cells their surfaces' n and speeds. A channel takes its character from all the ground above it.
func (g *ground) addSurfaces(codes []float32, legend landcover.Table, m Model, n []float32) {
	type class struct {
		release.Surface
		speeds release.RillSpeeds
		area   float64
	}
	classOf := func(surface string) *class {
		kind := m.surfaceNamed(surface)
		return &class{Surface: kind, speeds: m.Constants.Rills.Speeds[kind.Name]}
	}
	_, isBuiltIn := landcover.BuiltIn(legend.Name)
	other, byCode := classOf(m.Surface), map[float32]*class{}
	all := []*class{other}
	for _, listed := range legend.Classes {
		if listed.Surface != "" {
			byCode[float32(listed.Code)] = classOf(listed.Surface)
			all = append(all, byCode[float32(listed.Code)])
		}
	}
	flashy := make([]float32, len(codes))
	if m.Hillslope == "rills" {
		g.quickSpeed, g.slowSpeed = make([]float32, len(codes)), make([]float32, len(codes))
	}
	for k, code := range codes {
		c := cmp.Or(byCode[code], other)
		if c != other && (isBuiltIn || math.IsNaN(float64(n[k]))) {
			n[k] = float32(m.nOf(c.Surface))
		}
		if g.quickSpeed != nil {
			g.quickSpeed[k], g.slowSpeed[k] = float32(c.speeds.Quick), float32(c.speeds.Slow)
		}
		flashy[k] = float32(c.Flashy)
		c.area += g.basin.OwnArea(k)
	}
	g.surfaceShares, g.flashy = map[string]float64{}, UpstreamShare(g.basin, flashy)
	for _, c := range all {
		g.surfaceShares[c.Name] += c.area / g.basin.Areas[0]
	}
}

// surfaceAt names the surface of one cell.
func (g *ground) surfaceAt(k int, m Model) string {
	elsewhere := m.surfaceNamed(m.Surface).Name
	if g.legend == nil || cellset.IsMissing(g.cover[k]) {
		return elsewhere
	}
	return cmp.Or(g.legend.SurfaceOf(int(g.cover[k])), elsewhere)
}
