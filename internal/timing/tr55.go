package timing

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/basintime/basintime/flowroute"
	"github.com/basintime/basintime/internal/hydraulics"
	"github.com/basintime/basintime/internal/landcover"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/tr55"
)

// TR55 is the time of concentration by the velocity method of TR-55 (USDA 1986, chapter 3), as on its worksheet 3.
type TR55 struct {
	Tc          float64        `json:"tc_h"`
	TwoYearRain float64        `json:"p2_24h_mm"`
	RainAssumed bool           `json:"p2_assumed"`
	Segments    []tr55.Segment `json:"segments"`
}

// assumedRain in mm is a 2-year day of rain in much of the eastern United States.
const assumedRain = 75.0

// sheetCovers give each surface a row of TR-55's table 3-1.
var sheetCovers = map[string]struct {
	name string
	n    float64
}{
	landcover.Forest: {"woods, light underbrush", 0.40},
	landcover.Rural:  {"short grass", 0.15},
	landcover.Arid:   {"range", 0.13},
	landcover.Urban:  {"smooth", 0.011},
	landcover.Water:  {"smooth", 0.011},
}

// compareTR55 fills in the worksheet, which a small basin shows. Channels start at channelArea m2.
func (a *Analysis) compareTR55(p *Prepared, channelArea, twoYearRain float64) {
	const smallBasin, muchLonger = 5, 3 // km2; times
	w := worksheet{Prepared: p, path: a.Shape.MainStream}
	a.Worksheet = w.fill(channelArea, twoYearRain)
	if a.Basin.Area >= smallBasin {
		return
	}
	if a.TR55 = a.Worksheet; a.Recommended.Tc > muchLonger*a.TR55.Tc {
		a.Warnings.Add("longer_than_tr55", "the tc to design with, %s h, is over three times TR-55's %s h, so it may give "+
			"too low a peak; check the surface and the storm, and in doubt design with the shorter",
			report.Number(a.Recommended.Tc), report.Number(a.TR55.Tc))
	}
}

// worksheet cuts a basin's longest path. A place on it is its distance in metres from the outlet.
type worksheet struct {
	*Prepared
	path flowroute.Path
}

func (w worksheet) fill(channelArea, twoYearRain float64) *TR55 {
	const longestChannel, mostChannels = 1000, 5
	t := &TR55{TwoYearRain: cmp.Or(twoYearRain, assumedRain), RainAssumed: twoYearRain == 0}
	top, channelHead := w.path.Distances[0], 0.0
	if i := slices.IndexFunc(w.path.Cells, func(k int32) bool { return w.Basin.Areas[k] >= channelArea }); i >= 0 {
		channelHead = w.path.Distances[i]
	}
	sheetEnd := max(0, top-tr55.SheetLength)
	channelHead = min(channelHead, sheetEnd)
	t.Segments = append(t.Segments, w.sheet(top, sheetEnd, t.TwoYearRain))
	if sheetEnd > channelHead {
		t.Segments = append(t.Segments, w.shallow(sheetEnd, channelHead))
	}
	pieces := min(mostChannels, math.Ceil(channelHead/longestChannel))
	for left := pieces; left > 0; left-- {
		t.Segments = append(t.Segments, w.channel(channelHead*left/pieces, channelHead*(left-1)/pieces))
	}
	t.Tc = max(tr55.Hours(t.Segments...), tr55.LeastTc)
	return t
}

// at finds the path's cell at a place, and the height of its profile there.
func (w worksheet) at(place float64) (k int, height float64) {
	distances := w.path.Distances
	below := max(1, sort.Search(len(distances)-1, func(i int) bool { return distances[i] <= place }))
	along := (distances[below-1] - place) / (distances[below-1] - distances[below])
	return int(w.path.Cells[below-1]), w.path.Profile[below-1] + along*(w.path.Profile[below]-w.path.Profile[below-1])
}

// stretch measures a segment, and gives the cell in its middle.
// A DEM cannot show the fall of a short or level stretch, which then takes the slope of the path around it.
func (w worksheet) stretch(from, to float64) (slope float64, middle int) {
	const leastFall = 2 // m
	_, upper := w.at(from)
	_, lower := w.at(to)
	middle, _ = w.at((from + to) / 2)
	slope = (upper - lower) / (from - to)
	if upper-lower < leastFall {
		slope = max(slope, w.Travel.Slope(middle))
	}
	return slope, middle
}

func (w worksheet) sheet(from, to, rain float64) tr55.Segment {
	slope, k := w.stretch(from, to)
	cover := sheetCovers[w.ground.surfaceAt(k, w.Model)]
	if w.Model.Hillslope == "manning" && (!w.Model.HasEffectiveN || w.Settings.OverlandN.Raster != "") {
		cover.name, cover.n = "as given", w.ground.fields["overland-n"].At(k)
	}
	s := tr55.Sheet(from-to, slope, cover.n, rain)
	s.Surface = cover.name
	return s
}

func (w worksheet) shallow(from, to float64) tr55.Segment {
	slope, k := w.stretch(from, to)
	surface, coefficient := "unpaved", tr55.Unpaved
	if w.ground.surfaceAt(k, w.Model) == landcover.Urban {
		surface, coefficient = "paved", tr55.Paved
	}
	s := tr55.Shallow(from-to, slope, coefficient)
	s.Surface = surface
	return s
}

// channel takes the stream as full to its banks.
func (w worksheet) channel(from, to float64) tr55.Segment {
	slope, k := w.stretch(from, to)
	n, depth := w.ground.fields["channel-n"].At(k), hydraulics.UsualDepth(w.Basin.Areas[k])
	s := tr55.Channel(from-to, slope, n, w.Travel.ChannelWidth(k), depth)
	s.Surface = "bankfull"
	return s
}
