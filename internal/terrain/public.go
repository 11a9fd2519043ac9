package terrain

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/gdal"
	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/rasters"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/warn"
)

func (s Settings) isPublic() bool { return len(s.DEM) == 1 && public.IsDEM(s.DEM[0]) }

// PublicOutlet is the outlet of a target, as OpenNear needs it for a public source. For files it is empty.
func (s Settings) PublicOutlet(target Target) (snapping.GivenPoints, error) {
	if !s.isPublic() || target.Outlet == "" {
		return snapping.GivenPoints{}, nil
	}
	return snapping.ReadPoints(target.Outlet, target.CRS, "outlet", s.Options)
}

// tileNames are the DEM's own, or those of a public source's tiles around the outlets.
func (s Settings) tileNames(outlets []orb.Point, crs string) (names []string, err error) {
	switch {
	case len(s.DEM) > 1 && slices.ContainsFunc(s.DEM, public.IsDEM):
		return nil, results.Usage("a public source cannot be joined with other DEMs; name it alone")
	case !s.isPublic():
		return s.DEM, nil
	case len(outlets) == 0:
		return nil, results.Usage("%s covers too much to be routed whole; use `basintime run --outlet LON,LAT`, "+
			"or `basintime batch --outlets FILE`", s.DEM[0])
	}
	places, err := inDegrees(outlets, crs)
	if err != nil {
		return nil, err
	}
	if places = slices.DeleteFunc(places, isOffTheGlobe); len(places) == 0 {
		return nil, results.Usage("%s takes outlets as longitude,latitude, or in the CRS given by --outlet-crs", s.DEM[0])
	}
	tiles, err := public.Tiles(s.DEM[0], places.Bound())
	for _, tile := range tiles {
		rasters.Announce(tile.Name, tile.Header)
		names = append(names, tile.Name)
	}
	return names, err
}

func inDegrees(outlets []orb.Point, crs string) (orb.MultiPoint, error) {
	places := slices.Clone(outlets)
	if crs != "" {
		if err := gdal.Reproject(crs, gdal.WGS84, places); err != nil {
			return nil, fmt.Errorf("the outlets cannot be converted to longitude and latitude: %w", err)
		}
	}
	return places, nil
}

func isOffTheGlobe(p orb.Point) bool { return !(math.Abs(p.Lon()) <= 360 && math.Abs(p.Lat()) <= 90) }

// GridsAt numbers from 0 the grid that each outlet would have alone. Outlets of one number may be opened together.
// Files have one grid, and an outlet that is nowhere goes with the first.
func (s Settings) GridsAt(outlets []orb.Point, crs string) ([]int, error) {
	grids := make([]int, len(outlets))
	if !s.isPublic() {
		return grids, nil
	}
	places, err := inDegrees(outlets, crs)
	numbers := map[[2]int]int{}
	for i, p := range places {
		if isOffTheGlobe(p) {
			continue
		}
		key := [2]int{public.Band(s.DEM[0], p.Lat())}
		if s.CellSize > 0 { // coarse cells are laid out from the tiles around the outlet's own
			key = [2]int{int(math.Floor(p.Lon())), int(math.Floor(p.Lat()))}
		}
		if _, isKnown := numbers[key]; !isKnown {
			numbers[key] = len(numbers)
		}
		grids[i] = numbers[key]
	}
	return grids, err
}

// errUncovered is the error of a public source that has no heights at a place.
var errUncovered = errors.New("the source does not cover this place; " +
	"check that the outlet is given as longitude,latitude, or choose another source")

// Files lists what the heights are read from. A public source has none on disk.
func (s *Site) Files() []string {
	if s.Settings.isPublic() {
		return nil
	}
	return s.Source.Files()
}

// sourceWarnings tell where a public source had no tile of its own under a basin.
func (s *Site) sourceWarnings(b *flowroute.Basin) warn.List {
	if !s.Settings.isPublic() {
		return nil
	}
	return public.Warnings(s.Settings.DEM[0], b.Terrain.Bound().Pad(s.Grid.StepX))
}
