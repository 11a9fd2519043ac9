// Package flood takes rain to floods: design storms, losses, transforms, and the peak of each return period.
// Depths are in mm, durations in hours and areas in km2.
package flood

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/flood/idf"
	"github.com/basintime/basintime/internal/option"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// StormSettings choose design storms.
type StormSettings struct {
	IDF           string    `json:"idf"`
	ReturnPeriods []float64 `json:"return_period_years"`
	Pattern       string    `json:"pattern"`
	PeakPosition  *float64  `json:"peak_position"`
	Reduction     string    `json:"areal_reduction"`
}

// Storms make design storms for any basin. They may be used by several goroutines at once.
type Storms struct {
	Curves  []idf.Curve  // by rising return period; none without a table
	Reading *idf.Reading // nil without a table

	years     []float64 // of each curve, or of the one storm; NaN if not known
	pattern   Pattern
	reduction Reduction
	rules     release.Floods
	twoYears  *Storms // with the table's 2-year curve alone; nil if it has none
}

// Reader says how the files are read.
type Reader struct {
	table.Options
	Unit string // of the table's values, if it does not say
	// AllByDefault takes every curve if no return period is asked for. Otherwise the table must have just one.
	AllByDefault  bool
	FlowUnit      string // of annual peaks, if their file does not say
	NoStorm       bool   // the rain is a record's, or only the losses are wanted
	OwnDepth      bool   // the user gave the storm's depth, and a table only its shape
	LossesByBasin bool   // each basin completes the losses; see Design.For
}

// Open checks the settings, fills in their defaults, and reads the files that they name.
func (s *StormSettings) Open(reader Reader, rules release.Floods, warnings *warn.List) (*Storms, error) {
	if s.IDF != "" {
		s.Pattern = cmp.Or(s.Pattern, "alternating")
	}
	s.Pattern = cmp.Or(s.Pattern, "uniform")
	if name := strings.ToLower(s.Pattern); slices.Contains(Patterns, name) {
		s.Pattern = name
	}
	s.PeakPosition = new(option.Or(s.PeakPosition, UsualPeak(s.Pattern)))
	storms := &Storms{pattern: Pattern{Name: s.Pattern, Peak: *s.PeakPosition}, rules: rules}
	if err := storms.check(s); err != nil {
		return nil, err
	}
	if !slices.Contains(Patterns, s.Pattern) {
		own, err := readPattern(s.Pattern, reader.Options)
		if err != nil {
			return nil, err
		}
		storms.pattern.Own = &own
	}
	if s.IDF != "" {
		if err := storms.readCurves(s, reader, warnings); err != nil {
			return nil, err
		}
	}
	switch {
	case storms.Reading != nil:
		storms.years = storms.Reading.Years
	case len(s.ReturnPeriods) > 0:
		storms.years = s.ReturnPeriods[:1]
	default:
		storms.years = []float64{math.NaN()}
	}
	if s.Reduction == "" && rules.ReducesForArea && storms.Reading != nil && !reader.OwnDepth {
		// The setting stays empty, since a method that is named acts on small basins too.
		storms.reduction, _ = ParseReduction(reductionFor(storms.Reading))
		storms.reduction.IsDefault = true
	}
	if storms.twoYears != nil {
		curves := storms.twoYears.Curves
		*storms.twoYears = *storms
		storms.twoYears.Curves, storms.twoYears.years = curves, []float64{2}
	}
	if storms.reduction.Method == "arr" && math.IsNaN(storms.years[0]) {
		return nil, results.Usage("--areal-reduction by ARR depends on the storm's rarity; give --return-period")
	}
	return storms, nil
}

func (storms *Storms) check(s *StormSettings) (err error) {
	var c results.Checks
	storms.reduction, err = ParseReduction(s.Reduction)
	c.That(err == nil, "--areal-reduction: %v", err)
	c.That(!storms.pattern.IsNested() || s.IDF != "", "--pattern %s needs --idf", s.Pattern)
	c.That(*s.PeakPosition >= 0 && *s.PeakPosition <= 1, "--peak-position must be from 0 to 1")
	c.Positive("return-period", s.ReturnPeriods...)
	c.That(len(s.ReturnPeriods) <= 1 || s.IDF != "", "several values of --return-period need a table; give --idf")
	return c.Err
}

func (storms *Storms) readCurves(s *StormSettings, reader Reader, warnings *warn.List) error {
	file, err := idf.Open(s.IDF, reader.Unit, reader.Options)
	if err != nil {
		return err
	}
	storms.Curves = file.Curves
	if !reader.AllByDefault || len(s.ReturnPeriods) > 0 {
		if storms.Curves, err = file.Choose(s.ReturnPeriods...); err != nil {
			return err
		}
	}
	if two, err := file.Choose(2); err == nil && storms.Curves[0].Years > 0 && file.Curves[0].Years > 0 {
		storms.twoYears = &Storms{Curves: two}
	}
	warnings.Merge(file.Doubts...)
	storms.Reading = file.Reading(storms.Curves)
	return nil
}

// FullHours is the duration that the pattern was made for, or 0 if it suits any.
func (storms *Storms) FullHours() float64 { return storms.pattern.FullHours() }

// DescribePattern is for a page.
func (storms *Storms) DescribePattern() string {
	p := storms.pattern
	pattern := fmt.Sprintf("The storm has the pattern %s.", p.Name)
	if p.IsNested() {
		pattern += " It holds the design depth of every shorter storm, so a longer one hardly ever gives a lower peak."
	}
	if p.IsNested() && storms.rules.OneNestedDuration {
		pattern += " Unless its duration is given, it lasts a day or four times tc, as far as the table goes."
	}
	return pattern
}

// DescribeReduction is a sentence on the areal reduction.
func (storms *Storms) DescribeReduction() string {
	r := storms.reduction
	area := "Rain is the same over the whole basin; no areal reduction is applied."
	if r.Method != "" {
		area = fmt.Sprintf("Rain is reduced for the basin's area by the method of %s.", strings.ToUpper(r.Method))
	} else if r.Fixed > 0 {
		area = fmt.Sprintf("Rain is reduced for the basin's area by the factor %g.", r.Fixed)
	}
	if r.Method != "" && r.IsDefault {
		area = fmt.Sprintf("A basin of up to %d km2 keeps the rain of a point. Above that, rain is reduced for the area "+
			"by the method of %s, and in full from %d km2.", pointArea, strings.ToUpper(r.Method), 2*pointArea)
	}
	if r.Region == anyRegion {
		area += " Beyond 12 h, the factor is the highest of any region's; name yours as --areal-reduction arr-REGION."
	} else if r.Method != "" && r.IsDefault {
		area += " If the table's rain is already that over an area, give --areal-reduction none."
	}
	return area
}

// reductionFor is the method that suits the source of a table. The FSR's serves for the rest, since it covers the
// widest range of areas and durations.
func reductionFor(table *idf.Reading) string {
	switch {
	case table.IsAreal:
		return "none"
	case table.Source == idf.NOAA:
		return "tp40"
	case table.Source == idf.BoM && table.Years[0] > 0:
		return "arr-" + anyRegion
	}
	return "fsr"
}
