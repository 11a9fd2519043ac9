package flood

import (
	"fmt"

	"github.com/basintime/basintime/hydrograph"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// InitialSettings give any of an initial loss, a continuing loss and a runoff coefficient.
type InitialSettings struct {
	Initial     *float64 `json:"initial_loss_mm"`
	Continuing  *float64 `json:"continuing_loss_mm_h"`
	Coefficient *float64 `json:"runoff_coefficient"`
}

var initialKind = LossKind{
	Name: "initial-continuing",
	Flags: func(s *LossSettings) []Flag {
		return []Flag{
			{"initial-loss", "or the first `MM` of rain are lost", "mm", &s.Initial},
			{"continuing-loss", "and then `MM_H`", "mm/h", &s.Continuing},
			{"runoff-coefficient", "and this `SHARE` of the rest runs off", "", &s.Coefficient},
		}
	},
	Settle: func(s *LossSettings) error {
		var c results.Checks
		l := s.losses()
		c.NotNegative("initial-loss", l.Initial)
		c.NotNegative("continuing-loss", l.Continuing)
		c.That(l.Coefficient > 0 && l.Coefficient <= 1, "--runoff-coefficient must be above 0 and at most 1")
		return c.Err
	},
	New: func(s LossSettings, _ Site, _ *warn.List) (Losses, error) { return s.losses(), nil },

	First:  Parameter{"initial_loss_mm", hydrograph.Bound{Min: 0, Max: 100}},
	Second: Parameter{"continuing_loss_mm_h", hydrograph.Bound{Min: 0.001, Max: 300}},
	Calibrated: func(initial, continuing float64, _ release.Floods) Losses {
		return InitialLosses{initial, continuing, 1}
	},
}

func (s InitialSettings) losses() InitialLosses {
	return InitialLosses{option.Or(s.Initial, 0), option.Or(s.Continuing, 0), option.Or(s.Coefficient, 1)}
}

// InitialLosses take an initial depth, then a steady rate, and then a share of what is left.
type InitialLosses struct {
	Initial     float64 // mm
	Continuing  float64 // mm/h
	Coefficient float64 // the share that runs off
}

// Excess implements Losses.
func (l InitialLosses) Excess(rain []float64, stepHours float64) []float64 {
	excess, unfilled := make([]float64, len(rain)), l.Initial
	for i, depth := range rain {
		if depth <= unfilled {
			unfilled -= depth
			continue
		}
		// The continuing loss starts at the moment within the step when the initial one is met.
		shareOfStep := 1 - unfilled/depth
		excess[i] = l.Coefficient * shareOfStep * max(0, depth-l.Continuing*stepHours)
		unfilled = 0
	}
	return excess
}

// Wetter implements Losses. Where there are depths to lose, they are what changes.
func (l InitialLosses) Wetter(factor float64) Losses {
	if l.Initial+l.Continuing > 0 {
		return InitialLosses{l.Initial / factor, l.Continuing / factor, l.Coefficient}
	}
	return InitialLosses{Coefficient: min(1, l.Coefficient*factor)}
}

// Describe implements Losses.
func (l InitialLosses) Describe(u report.System) string {
	return fmt.Sprintf("The first %s of rain are lost, and then %s; of the rest, a share of %.3g runs off.",
		u.Text(l.Initial, "mm"), u.Text(l.Continuing, "mm/h"), l.Coefficient)
}
