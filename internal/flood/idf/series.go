package idf

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

// series is the cells of one curve.
type series struct {
	label string
	years float64 // 0 if it has none
	unit  units.Unit
	hours []float64
	cells []string
	lines []int
}

func (b block) curves(source *table.Source, unit string) ([]Curve, error) {
	if b.hasYears() {
		return nil, errNoTable
	}
	b, hours, durationCols, err := b.upright(source)
	if err != nil {
		return nil, err
	}
	all, err := b.series(hours, durationCols)
	if err != nil {
		return nil, err
	}
	for i := range all {
		if all[i].unit, err = b.unitOf(all[i].label, unit); err != nil {
			return nil, err
		}
	}
	if all, err = onePerPeriod(all); err != nil {
		return nil, err
	}
	return buildCurves(source, all)
}

// series takes a column for each return period; or the rows of each, if a column gives them; or the only column.
func (b block) series(hours []float64, durationCols []int) (all []series, err error) {
	labels := slices.Clone(b.labels)
	for col, label := range labels {
		if slices.Contains(durationCols, col) || boundWords().MatchString(label) {
			labels[col] = ""
		}
	}
	var plain []series
	periodCol := -1
	for col, years := range periodsOf(labels, b.heading()+"\n"+strings.Join(b.labels, "\n")) {
		s := series{label: labels[col], years: years, hours: hours}
		s.cells, s.lines = b.column(col)
		_, hasUnit := unitOf(s.label)
		switch {
		case years > 0:
			all = append(all, s)
		case hasUnit || (aboutRain().MatchString(s.label) && table.IsNumber(s.cells[0])) || s.label == "value":
			plain = append(plain, s)
		case periodWords().MatchString(s.label) && periodCol < 0:
			periodCol = col
		}
	}
	switch {
	case slices.ContainsFunc(all, isCalendarYear) || (all == nil && plain == nil):
		return nil, errNoTable
	case all != nil:
		return all, nil
	case periodCol < 0:
		return plain, nil
	}
	periods, _ := b.column(periodCol)
	for _, s := range plain {
		all = append(all, s.split(periodsOf(periods, b.labels[periodCol]))...)
	}
	if slices.ContainsFunc(all, func(s series) bool { return s.years == 0 }) {
		return nil, fmt.Errorf("a row of %s has no return period", b.labels[periodCol])
	}
	return all, nil
}

var calendarYear = pattern(`^(18|19|20)\d\d$`)

// hasYears is true of a table with a column of calendar years, which holds annual maxima.
func (b block) hasYears() bool {
	for col := range b.labels {
		cells, _ := b.column(col)
		if others := slices.DeleteFunc(cells, calendarYear().MatchString); len(b.rows) > 2 && 2*len(others) < len(b.rows) {
			return true
		}
	}
	return false
}

// isCalendarYear tells a table of annual maxima from one of return periods.
func isCalendarYear(s series) bool { return s.years > 1800 && s.years < 2100 && s.years != 2000 }

func (s series) split(years []float64) (parts []series) {
	for row, own := range years {
		at := slices.IndexFunc(parts, func(part series) bool { return part.years == own })
		if at < 0 {
			at, parts = len(parts), append(parts, series{label: s.label, years: own})
		}
		p := &parts[at]
		p.hours = append(p.hours, s.hours[row])
		p.cells, p.lines = append(p.cells, s.cells[row]), append(p.lines, s.lines[row])
	}
	return parts
}

// unitOf prefers the user's unit to the column's, and that to the nearest title's.
func (b block) unitOf(label, asked string) (units.Unit, error) {
	stated, isStated := unitOf(label)
	for i, title := range append([]string{b.labels[0]}, b.titles...) {
		if u, found := unitOf(title); !isStated && found && (i <= 2 || aboutRain().MatchString(title)) {
			stated, isStated = u, true
		}
	}
	u, isAsked := unitOf("(" + asked + ")")
	switch {
	case asked != "" && !isAsked:
		return u, fmt.Errorf("%q is not a unit of rain; give --rain-unit as mm, in or mm/h", asked)
	case !isAsked && !isStated:
		return u, fmt.Errorf("the unit of the column %s is not stated; "+
			"give --rain-unit as mm or in for depths, or as mm/h or in/h for intensities", label)
	case !isAsked:
		return stated, nil
	case !isStated:
		return u, nil
	}
	chosen, overruled := units.Choose(stated, u)
	if overruled != "" {
		b.doubts.Add("unit_overridden", "the table of design rain %s by --rain-unit", overruled)
	}
	return chosen, nil
}

// onePerPeriod prefers a depth to the same rain as an intensity, and an annual chance to a count per year.
func onePerPeriod(all []series) (kept []series, err error) {
	rank := func(s series) int {
		if strings.Contains(s.label, "EY") {
			return 2
		}
		return -s.unit.Time
	}
	slices.SortStableFunc(all, func(a, b series) int { return cmp.Or(cmp.Compare(a.years, b.years), rank(a)-rank(b)) })
	for i, s := range all {
		if i == 0 || s.years != all[i-1].years {
			kept = append(kept, s)
		} else if rank(s) == rank(all[i-1]) {
			return nil, fmt.Errorf("it has several columns of rain (%s, %s) that no return period tells apart; "+
				"name each as in '10 years (mm)', or keep one", all[i-1].label, s.label)
		}
	}
	return kept, nil
}
