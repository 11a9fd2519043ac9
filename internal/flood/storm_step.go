package flood

import (
	"math"

	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/units"
)

// DesignStep is the longest round step, in seconds, that divides a storm into at least four and is short beside tc.
// It is never under a minute, and is 0 if the storm is no whole number of minutes.
func DesignStep(stormSeconds, tcHours float64, rule release.Steps) float64 {
	const leastBlocks = 4
	longest := min(stormSeconds/leastBlocks, tcHours*units.Hour/rule.PerTc)
	for _, minutes := range rule.Minutes {
		if step := 60 * minutes; math.Mod(stormSeconds, step) == 0 && (step <= longest || minutes == 1) {
			return step
		}
	}
	return 0
}
