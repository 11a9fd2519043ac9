package flood

import (
	"fmt"
	"math"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// HumidSettings describe a basin in a humid region by two numbers that can be looked up.
type HumidSettings struct {
	BFI        *float64 `json:"bfi"`
	AnnualRain *float64 `json:"annual_rain_mm"`
}

var humidKind = LossKind{
	Name: "bfi",
	Flags: func(s *LossSettings) []Flag {
		return []Flag{
			{"bfi", "or, in a humid region, the baseflow `INDEX` from 0 to 1", "", &s.BFI},
			{"annual-rain", "with the mean annual rain in `MM`", "mm", &s.AnnualRain},
		}
	},
	Settle: func(s *LossSettings) error {
		const driest = 400 // mm
		if s.BFI == nil || s.AnnualRain == nil {
			return results.Usage("--bfi and --annual-rain go together; give both")
		}
		var c results.Checks
		c.That(*s.BFI >= 0 && *s.BFI <= 1, "--bfi must be from 0 to 1, not %g", *s.BFI)
		c.That(*s.AnnualRain >= driest, "--bfi is for humid regions, with an --annual-rain of at least %d mm, not %g mm; "+
			"in a dry one, give --soil-group or --cn", driest, *s.AnnualRain)
		return c.Err
	},
	New: newHumid,

	// A flood shows only the share that the two numbers stand for.
	Second: Parameter{"runoff_coefficient", hydrograph.Bound{Min: 0.001, Max: 1}},
	Calibrated: func(_, share float64, rules release.Floods) Losses {
		return humid{share: share, growth: rules.Humid.Growth}
	},
}

// humid lets a share of the rain run off, over a baseflow in proportion. The share grows as the storm wets the ground,
// so its floods grow with the return period a little faster than the rain does, as gauges in wet climates show.
type humid struct {
	share    float64 // at the start of a storm
	baseflow float64 // mm/h
	growth   float64 // of the share for each mm of earlier rain, as a part of that at the start
}

func newHumid(s LossSettings, on Site, warnings *warn.List) (Losses, error) {
	rule, bfi, metres := on.Rules.Humid, *s.BFI, *s.AnnualRain/1000
	share := rule.ShareFor(bfi, metres)
	if on.Area < 2 || on.Area > 500 || metres < 0.55 || metres > 2.85 || bfi < 0.18 || bfi > 0.97 {
		warnings.Add("losses_range", "the losses from --bfi were tested on British basins of 2 to 500 km2, with 550 to "+
			"2,850 mm of rain a year and a BFI of 0.18 to 0.97, and this basin is outside that range; a cloudburst on "+
			"a small basin can run off far more, so compare with --soil-group")
	}
	return humid{share, rule.Baseflow * metres * share, rule.Growth}, nil
}

func (h humid) Excess(rain []float64, stepHours float64) []float64 {
	const memory = 5 * 24 // h over which the ground dries, as in the NRCS's antecedent rain
	excess, kept := make([]float64, len(rain)), math.Exp(-stepHours/memory)
	var earlier float64 // mm
	for i, depth := range rain {
		excess[i] = depth * min(1, h.share*(1+h.growth*(earlier+depth/2)))
		earlier = kept * (earlier + depth)
	}
	return excess
}

func (h humid) Wetter(factor float64) Losses {
	factor = min(factor, 1/h.share)
	return humid{h.share * factor, h.baseflow * factor, h.growth}
}

func (h humid) Describe(u report.System) string {
	share := fmt.Sprintf("%.0f%% of the rain runs off", 100*h.share)
	if h.growth > 0 {
		share += fmt.Sprintf(" at first, and %.0f%% after %s", 100*min(1, 2*h.share), u.Text(1/h.growth, "mm"))
	}
	return fmt.Sprintf("%s, over a baseflow of %s. That rule for humid regions was fitted and tested in Britain and "+
		"north of the Alps, for floods of 2 to 25 years.", share, u.Text(h.baseflow, "mm/h"))
}

// baseflowOf is the steady runoff in mm/h that goes with some losses.
func baseflowOf(l Losses) float64 {
	switch own := l.(type) {
	case humid:
		return own.baseflow
	case scaled:
		return own.factor * baseflowOf(own.Losses)
	}
	return 0
}
