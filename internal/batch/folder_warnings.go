package batch

import (
	"slices"

	"github.com/basintime/basintime/internal/lakes"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/warn"
)

// warn gives each kind of the basins' warnings once, and leaves in a row only those that concern its own basin.
// The batch was given so many reservoirs.
func (s *Summary) warn(basins []basin, reservoirs int) {
	var firsts warn.List
	var reservoirsMet []int
	ofJob, affected := slices.Clone(s.Warnings), map[string][]string{}
	for _, b := range basins {
		var others warn.List
		b.Warnings, others = b.Warnings.ByScope(ofJob)
		s.Warnings.MergeNewKinds(others...)
		firsts.MergeNewKinds(b.Warnings...)
		for _, code := range b.Warnings.Codes() {
			affected[code] = append(affected[code], b.ID)
		}
		reservoirsMet = append(reservoirsMet, b.Reservoirs...)
	}
	for _, first := range firsts {
		ids := affected[first.Code]
		s.Warnings.Add(first.Code, "in %d of %d basins (%s), %s; for %s, %s",
			len(ids), len(basins), report.Some(ids), warn.KindOf(first.Code).Meaning, ids[0], first.Message)
	}
	lakes.ReviewPlaces(reservoirsMet, reservoirs, &s.Warnings)
}

// statusInWords is a row's status for the page.
var statusInWords = map[string]string{
	OK:           "ok",
	Truncated:    "cut by the edge of the data",
	AreaMismatch: "not the expected area",
	Failed:       "failed",
}
