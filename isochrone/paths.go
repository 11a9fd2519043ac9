package isochrone

import (
	"errors"
	"math"

	"github.com/basintime/basintime/internal/hydraulics"
)

// Paths divide a hillslope's runoff. Under rain of intensity r, the share x/(1 + x) runs over the surface, where
// x = (r/HalfRain)^Steepness, and the rest passes through litter and soil.
type Paths struct {
	QuickN        float64 // of TwoPath, whose paths are sheets by Manning's equation; never above the slow path's
	HalfRain      float64 // m/s
	RainMemory    float64 // s over which the ground averages unsteady rain, so that its step hardly matters
	RainPerRunoff float64 // gives the rain where only the runoff is known
	Steepness     float64 // 0 for 1
}

func (p Paths) check(law Law) error {
	if (p.QuickN > 0 || law == Rills) && p.Steepness >= 0 && p.HalfRain > 0 && p.RainPerRunoff > 0 && p.RainMemory >= 0 {
		return nil
	}
	return errors.New("two paths need a positive quick n, half rain and rain per runoff")
}

// QuickShare is the share of the runoff that takes the quick path under a rain in m/s. It is 0 for zero Paths.
func (p Paths) QuickShare(rain float64) float64 {
	if p.HalfRain == 0 {
		return 0
	}
	if p.Steepness != 0 {
		x := math.Pow(max(0, rain)/p.HalfRain, p.Steepness)
		return x / (1 + x)
	}
	return rain / (rain + p.HalfRain)
}

// quickRatio is a cell's time by the quick path over that by the slow one. Sheet flow takes a time that goes as n^0.6.
func (c *cellLaws) quickRatio(k int) float64 {
	if c.model.Hillslope == Rills {
		return c.model.HillslopeParameter.At(k) / c.model.QuickSpeed.At(k)
	}
	return min(1, roughnessToTime(c.model.Paths.QuickN/c.model.HillslopeParameter.At(k)))
}

var roughnessToTime = hydraulics.Power(0.6)

// weights turn the two paths' times at an intensity of 1 into the hillslope's time under a runoff and its rain.
// Rills time the quick path alone. With TwoPath, the slow path counts by the square of its share. In a plain mean, a
// tenth of the water that comes forty times as
// late would set the time, though it is spread too thin to add to the crest.
func (c *cellLaws) weights(runoff, rain float64) hydraulics.ByPath {
	scale := c.hillslopeScale * math.Pow(runoff, c.hillslope.IntensityExponent())
	if c.model.Hillslope == Rills {
		return hydraulics.ByPath{Quick: scale}
	}
	slowShare := 1 - c.model.Paths.QuickShare(rain)
	slow := slowShare * slowShare
	return hydraulics.ByPath{Slow: scale * slow, Quick: scale * (1 - slow)}
}

func (c *cellLaws) usualWeights(runoff float64) hydraulics.ByPath {
	return c.weights(runoff, c.model.Paths.RainPerRunoff*runoff)
}

// Paths are those of the model; zero unless its hillslopes are TwoPath or Rills.
func (t *Travel) Paths() Paths { return t.model.Paths }

// PathTimes are the seconds from a cell down to its channel by each path, at an intensity of 1.
// With one path, quick is 0.
func (t *Travel) PathTimes(k int) (slow, quick float64) {
	if t.quickToChannel != nil {
		return t.toChannel[k], float64(t.quickToChannel[k])
	}
	return t.toChannel[k], t.toChannel[k] * t.evenQuickRatio
}

// PathWeights are the factors on PathTimes whose sum is a hillslope's time under a runoff and its rain.
func (t *Travel) PathWeights(runoff, rain float64) (slow, quick float64) {
	w := t.weights(runoff, rain)
	return w.Slow, w.Quick
}

// UnderRain is the same basin, sharing its memory, in a storm whose rain is a multiple of its runoff.
func (t *Travel) UnderRain(rainPerRunoff float64) *Travel {
	wetter := *t
	wetter.model.Paths.RainPerRunoff = rainPerRunoff
	return &wetter
}

func (t *Travel) pathTimes(k int) hydraulics.ByPath {
	slow, quick := t.PathTimes(k)
	return hydraulics.ByPath{Slow: slow, Quick: quick}
}
