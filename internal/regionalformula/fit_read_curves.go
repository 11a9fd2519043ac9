package regionalformula

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/regional"
)

// readCurves gives the points of tc_curves.csv for the chosen method, by basin.
func readCurves(s FitSettings) (map[string][]regional.Point, error) {
	path := filepath.Join(s.Batch, "tc_curves.csv")
	t, err := table.Open(path, s.Options, "id", "method", "runoff_depth_mm", "intensity_mm_h", "tc_h")
	if err != nil {
		return nil, err
	}
	idCol, idErr := t.Require(idColumns...)
	times, timeErr := t.NamedNumbers(cmp.Or(s.Quantity, "tc") + "_h")
	runoff, runoffErr := t.NamedNumbers("intensity_mm_h", "runoff_depth_mm")
	if err := cmp.Or(idErr, timeErr, runoffErr); err != nil {
		return nil, err
	}
	methodCol, areDepths := t.Column("method"), t.Column("intensity_mm_h") < 0
	curves := map[string][]regional.Point{}
	for row, tc := range times {
		if math.IsNaN(tc+runoff[row]) || (methodCol >= 0 && !strings.EqualFold(t.Text(row, methodCol), s.Method)) {
			continue
		}
		if tc <= 0 || runoff[row] <= 0 {
			return nil, t.Errorf(row, "the time and the runoff must be positive")
		}
		if areDepths {
			runoff[row] /= tc
		}
		id := t.Text(row, idCol)
		curves[id] = append(curves[id], regional.Point{Intensity: runoff[row], Tc: tc})
	}
	if len(curves) == 0 {
		return nil, fmt.Errorf("%s: it has no rows for --method %s; take another, "+
			"or repeat the batch with the current defaults", t.Path, s.Method)
	}
	return curves, nil
}
