package screening_test

import (
	"math"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/screening"
)

// hills is the sample terrain, 236 to 1,076 m high, moved up or down and with its relief scaled.
func hills(scale, shift float32) *dem.DEM {
	d := fixture.Read(fixture.Repo("testdata/jacksboro.tif"))
	for cell, height := range d.Heights {
		d.Heights[cell] = height*scale + shift
	}
	return d
}

type place func(col, row int) bool

func paint(d *dem.DEM, where place, value func(height float32) float32) (painted int) {
	for cell, height := range d.Heights {
		if where(cell%d.Cols, cell/d.Cols) {
			d.Heights[cell] = value(height)
			painted++
		}
	}
	return painted
}

func flat(value float32) func(float32) float32 { return func(float32) float32 { return value } }

func gaps(d *dem.DEM) (count int) {
	for _, height := range d.Heights {
		if math.IsNaN(float64(height)) {
			count++
		}
	}
	return count
}

var (
	wedge     place = func(col, row int) bool { return row < col/12 }
	topRow    place = func(_, row int) bool { return row == 0 }
	leftSide  place = func(col, _ int) bool { return col < 3 }
	block     place = func(col, row int) bool { return col > 100 && col < 160 && row > 100 && row < 140 }
	scattered place = func(col, row int) bool { return col%50 == 20 && row%50 == 20 }
	nowhere   place = func(int, int) bool { return false }
)

func TestExactlyTheFalseValuesAreRemoved(t *testing.T) {
	for name, c := range map[string]struct {
		d     *dem.DEM
		where place
		value func(float32) float32
	}{
		"a wedge of zeros":             {hills(1, 0), wedge, flat(0)},
		"one row of zeros":             {hills(1, 0), topRow, flat(0)},
		"a margin of zeros":            {hills(1, 0), leftSide, flat(0)},
		"zeros beside a lowland":       {hills(0.02, 10), wedge, flat(0)},
		"a void of zeros":              {hills(1, 0), block, flat(0)},
		"single zeros":                 {hills(1, 500), scattered, flat(0)},
		"a field of 9999":              {hills(1, 0), block, flat(9999)},
		"a collar of -99 by a lowland": {hills(0.1, 0), wedge, flat(-99)},
		"a collar of 255 by a lowland": {hills(0.1, 0), wedge, flat(255)},
		"pits of -9998":                {hills(1, 0), scattered, flat(-9998)},
		"pits from sums with nodata":   {hills(1, 0), scattered, func(h float32) float32 { return h - 9999 }},
		"spikes":                       {hills(1, 0), scattered, func(h float32) float32 { return h + 3000 }},
		"clean hills":                  {hills(1, 0), nowhere, nil},
		"hills that pass through 0":    {hills(1, -400), nowhere, nil},
		"alps":                         {hills(4, 0), nowhere, nil},
	} {
		painted := paint(c.d, c.where, c.value)
		screening.NewScreen(c.d).RemoveFalseValues()
		if removed := gaps(c.d); removed != painted {
			t.Errorf("%s: %d cells were removed, want %d", name, removed, painted)
		}
	}
}

func TestSeasAndLakesAreKept(t *testing.T) {
	for _, level := range []float32{0, 420} {
		d := hills(1, level-400)
		paint(d, func(int, int) bool { return true }, func(h float32) float32 { return max(h, level) })
		if screening.NewScreen(d).RemoveFalseValues(); gaps(d) > 0 {
			t.Errorf("%d cells of water at %g m were removed", gaps(d), level)
		}
	}
}

func TestTheBlendedFringeOfACollarGoesWithIt(t *testing.T) {
	d := hills(1, 1000)
	paint(d, func(col, _ int) bool { return col == 3 }, func(h float32) float32 { return 0.4 * h })
	paint(d, leftSide, flat(0))
	if screening.NewScreen(d).RemoveFalseValues(); gaps(d) != 6*d.Rows {
		t.Errorf("%d cells were removed, want the collar and three columns more", gaps(d))
	}
}

func TestTheSeaFloorGoesAndLandBelowTheSeaStays(t *testing.T) {
	shelf := func(depth float64) *dem.DEM {
		return fixture.Surface(40, 100, 500, func(col, row int) float64 {
			if col == 20 && row == 10 {
				return -5 // a quarry inland
			}
			return depth * (49.5 - float64(row)) / 50
		})
	}
	if removed := len(screening.NewScreen(shelf(2000)).FloodSeaFloor()); removed != 40*50 {
		t.Errorf("%d cells of an ocean were removed", removed)
	}
	if removed := len(screening.NewScreen(shelf(430)).FloodSeaFloor()); removed != 0 {
		t.Errorf("%d cells by the Dead Sea were removed", removed)
	}
	if removed := len(screening.NewScreen(shelf(30)).FloodShallowSea()); removed != 40*50 {
		t.Errorf("%d cells of a shallow sea were removed", removed)
	}
}

func TestUnitsAreDoubted(t *testing.T) {
	for ratio, where := range map[float32]place{
		1 / 0.3048: func(col, row int) bool { return float64(row) > 150+20*math.Sin(float64(col)/30) },
		100:        func(col, _ int) bool { return col > 200 },
	} {
		d := hills(1, 0)
		paint(d, where, func(h float32) float32 { return h * ratio })
		if seam, _ := screening.UnitSeam(d); float32(seam.Ratio) != ratio {
			t.Errorf("a seam of %g is found as %+v", ratio, seam)
		}
	}
	for scale, want := range map[float32]bool{1: false, 3: false, 10: true, 100: true} {
		_, hasSeam := screening.UnitSeam(hills(scale, 0))
		if slope, got := screening.TooSteep(hills(scale, 0)); got != want || hasSeam {
			t.Errorf("heights times %g: slope %g, seam %t", scale, slope, hasSeam)
		}
	}
}

func TestAHillshadeIsToldFromADEMOfBytes(t *testing.T) {
	d, ofBytes := hills(1, 0), func() bool { return true }
	for _, brightness := range []float64{1.2, 0.2} { // of hills, and of gentle land
		shade := fixture.Surface(d.Cols-1, d.Rows-1, 90, func(col, row int) float64 {
			rise := float64(d.Heights[(row+1)*d.Cols+col+1] - d.Heights[row*d.Cols+col])
			return math.Round(max(1, min(255, 180+brightness*rise)))
		})
		if !screening.LooksDrawn(shade, ofBytes) {
			t.Errorf("a hillshade of contrast %g passes for terrain", brightness)
		}
	}
	if screening.LooksDrawn(hills(0.25, -50), ofBytes) {
		t.Error("a DEM of 9 to 219 m is taken for a picture")
	}
}
