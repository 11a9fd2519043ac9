package report

import (
	"fmt"

	"github.com/paulmach/orb"
)

// Place writes a point as --outlet takes it.
func Place(p orb.Point) string { return fmt.Sprintf("%.9g,%.9g", p.X(), p.Y()) }

// MostLabels is as many as a map can show and still be read.
const MostLabels = 120
