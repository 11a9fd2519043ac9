// This file reads roads and inventories of culverts.

package culvert

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// Inventory is the user's roads and culverts, with their attributes, in the order of the Works.
type Inventory struct {
	Works
	RoadFeatures, CulvertFeatures []features.Feature
	CulvertIDs                    []string
	Warnings                      warn.List
}

// Reader says how to read an inventory onto a grid.
type Reader struct {
	Grid       dem.Grid
	Tables     table.Options
	TableCRS   string // of x and y in tables; empty for the grid's
	SortsLines bool   // or else takes every line for a road
}

// Read takes points for culverts, and lines for roads unless they are as short as pipes.
// A name that starts with roads: or pipes: says which its lines are.
func (r Reader) Read(names ...string) (*Inventory, error) {
	all := &Inventory{}
	for _, name := range names {
		if err := r.readInto(all, name); err != nil {
			return nil, err
		}
	}
	if len(all.RoadFeatures) > 0 {
		all.Roads = NewRoads(r.Grid, partsOf(all.RoadFeatures))
	}
	return all, nil
}

func (r Reader) readInto(all *Inventory, name string) error {
	areRoads, arePipes := strings.HasPrefix(name, "roads:"), strings.HasPrefix(name, "pipes:")
	name = FileOf(name)
	layers, err := r.layers(name, &all.Warnings)
	if err != nil {
		return err
	}
	isOnGrid := false
	for _, found := range layers {
		isOnGrid = r.sortInto(all, name, found, areRoads, arePipes) || isOnGrid
	}
	if isOnGrid {
		return nil
	}
	advice := "check that it holds lines or points, and its CRS"
	if features.IsTable(name) {
		advice = "if its x and y are not in the DEM's CRS, give theirs as --outlet-crs"
	}
	return fmt.Errorf("%s has no road or culvert on the DEM; %s", name, advice)
}

// FileOf is a name without the prefix that says what its lines are.
func FileOf(name string) string {
	return strings.TrimPrefix(strings.TrimPrefix(name, "roads:"), "pipes:")
}

// sortInto adds a layer's features as roads or as culverts, and tells whether any lies on the grid.
func (r Reader) sortInto(all *Inventory, name string, found layer, areRoads, arePipes bool) (isOnGrid bool) {
	areRoads, arePipes = areRoads && !found.areCulverts, arePipes || found.areCulverts
	if r.SortsLines && !areRoads && !arePipes {
		if found.all, areRoads = roadsOfMap(name, found.all, &all.Warnings); !areRoads && r.areShort(found.all) {
			arePipes = true
			all.Warnings.Add("pipes_assumed", "the lines of %s are short, so each is taken for the pipe of a culvert; "+
				"write pipes: or roads: before the file's name to say which they are", name)
		}
	}
	// A row without a place is a culvert that is owed a row, unless the file is one of roads.
	holdsRoads := areRoads || (!arePipes && slices.ContainsFunc(found.all, isLine))
	var roads []features.Feature
	for i, f := range found.all {
		switch {
		case holdsRoads && (areRoads || !r.SortsLines || !isPoint(f)):
			roads = append(roads, f)
		default:
			pipe := pipeOf(f)
			all.Culverts, all.CulvertFeatures = append(all.Culverts, pipe), append(all.CulvertFeatures, f)
			all.CulvertIDs = append(all.CulvertIDs, idOf(f, i))
			isOnGrid = isOnGrid || (len(pipe) > 0 && pipe.Bound().Intersects(r.Grid.Bound()))
		}
	}
	all.RoadFeatures = append(all.RoadFeatures, roads...)
	return isOnGrid || !NewRoads(r.Grid, partsOf(roads)).IsEmpty()
}

// layer is the features of one layer of a file, on the grid.
type layer struct {
	all         []features.Feature
	areCulverts bool // whatever their shape
}

// layers reads a file's roads and its culverts. Where it has several layers, those are the ones of these names, or else
// the only one of lines and the only one of points. Any other is named in a warning.
func (r Reader) layers(name string, warnings *warn.List) (found []layer, err error) {
	options := features.Options{Table: r.Tables, Columns: idNames}
	wanted := []features.Wanted{{Layer: "roads", Shape: features.Lines}, {Layer: "culverts", Shape: features.Points}}
	if features.IsTable(name) {
		options.CRS = r.TableCRS
	}
	if isOpenStreetMapFile(name) { // whose points are no culverts
		wanted = []features.Wanted{{Layer: "lines", Shape: features.Lines}}
	}
	sets, unread, err := features.ReadEach(name, options, wanted)
	if err != nil {
		return nil, err
	}
	if unread != nil && !isOpenStreetMapFile(name) {
		warnings.Add("layers_left_out", "these layers of %s are not used: %s; to add one, repeat --crossings with "+
			"'%[1]s|layername=NAME'", name, strings.Join(unread, ", "))
	}
	for i, set := range sets {
		if set == nil {
			continue
		}
		warnings.Merge(set.Doubt)
		placed, err := set.On(r.Grid)
		if err != nil {
			return nil, err
		}
		found = append(found, layer{placed, i > 0})
	}
	return found, nil
}

// areShort tells pipes from roads: half are within half the width of the widest embankment, and nine tenths within it.
func (r Reader) areShort(all []features.Feature) bool {
	var lengths []float64
	for _, f := range all {
		if !isLine(f) {
			continue
		}
		length := 0.0
		for _, part := range f.Parts {
			for i := 1; i < len(part); i++ {
				length += r.Grid.Distance(part[i-1], part[i])
			}
		}
		lengths = append(lengths, length)
	}
	slices.Sort(lengths)
	return len(lengths) > 0 && lengths[len(lengths)/2] <= widestBase/2 && lengths[len(lengths)*9/10] <= widestBase
}

func isLine(f features.Feature) bool  { return len(f.Parts) > 0 && len(f.Parts[0]) > 1 }
func isPoint(f features.Feature) bool { return len(f.Parts) > 0 && len(f.Parts[0]) == 1 }

// pipeOf is a culvert's line or point. Of several barrels, the first stands for all.
func pipeOf(f features.Feature) orb.LineString {
	isNowhere := func(p orb.Point) bool { return math.IsNaN(0 * (p.X() + p.Y())) }
	if len(f.Parts) == 0 || slices.ContainsFunc(f.Parts[0], isNowhere) {
		return nil
	}
	return f.Parts[0]
}

func partsOf(all []features.Feature) [][]orb.LineString {
	parts := make([][]orb.LineString, len(all))
	for i, f := range all {
		parts[i] = f.Parts
	}
	return parts
}
