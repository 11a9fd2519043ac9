package batch

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
)

// Summary is batch.json.
type Summary struct {
	results.Heading
	Outlets      int      `json:"outlets"`
	OK           int      `json:"ok"`
	Truncated    int      `json:"truncated"`
	AreaMismatch int      `json:"area_mismatch"`
	Failed       int      `json:"failed"`
	Nested       int      `json:"nested"`
	WithArea     int      `json:"with_expected_area"`
	AreaMatched  int      `json:"within_10_pct_of_expected_area"`
	MovedFar     int      `json:"of_those_moved_over_1_km"`
	Columns      []string `json:"outlet_columns,omitempty"`
	Licences     []string `json:"licences,omitempty"`
	Settings     Settings `json:"settings"`
}

// Failures is the number of outlets that failed.
func (s *Summary) Failures() int { return s.Failed }

// Text implements results.Result.
func (s *Summary) Text() string {
	text := fmt.Sprintf("%d outlets: %d ok, %d truncated, %d area_mismatch, %d failed\n",
		s.Outlets, s.OK, s.Truncated, s.AreaMismatch, s.Failed)
	if s.WithArea > 0 {
		percent := 100 * float64(s.AreaMatched) / float64(s.WithArea)
		text += fmt.Sprintf("%d of %d (%.1f%%) are within 10%% of their expected area; %d of those moved over 1 km\n",
			s.AreaMatched, s.WithArea, percent, s.MovedFar)
	}
	if len(s.Columns) > 0 {
		text += "Columns taken from the outlets: " + report.Printable(strings.Join(s.Columns, ", ")) + "\n"
	}
	return text
}

func (s *Summary) count(basins []basin) {
	s.Outlets = len(basins)
	for _, b := range basins {
		switch b.Status {
		case OK:
			s.OK++
		case Truncated:
			s.Truncated++
		case AreaMismatch:
			s.AreaMismatch++
		case Failed:
			s.Failed++
		}
		for _, notice := range b.Licences {
			if !slices.Contains(s.Licences, notice) {
				s.Licences = append(s.Licences, notice)
			}
		}
		if b.nestedIn != "" {
			s.Nested++
		}
		expected := b.Value("expected_area_km2")
		if expected > 0 {
			s.WithArea++
		}
		if math.Abs(b.area()/expected-1) <= snapping.AreaTolerance {
			s.AreaMatched++
			if b.Value("snap_distance_m") > snapping.FarMove {
				s.MovedFar++
			}
		}
	}
}
