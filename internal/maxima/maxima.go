// Package maxima reads the greatest flow or rain of each year.
package maxima

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
	"github.com/basintime/basintime/internal/warn"
)

// ErrNotMaxima marks a table that has another shape than a row for each year and a column for each duration.
var ErrNotMaxima = errors.New("not a table with a row for each year and a column for each duration")

// WorldRecord is the envelope of the world's greatest rainfalls, in mm (Jennings 1950; WMO-No. 1045).
func WorldRecord(hours float64) float64 { return 422 * math.Pow(hours, 0.475) }

// yearLabel matches 1987, and a hydrological year such as 1987/88.
var yearLabel = regexp.MustCompile(`^(1[6-9]\d\d|2[01]\d\d)(\.0+| ?[-/–] ?(\d\d|\d{4}))?$`)

// yearOf is 0 for a cell that is no year.
func yearOf(cell string) (year int) {
	if parts := yearLabel.FindStringSubmatch(cell); parts != nil {
		year, _ = strconv.Atoi(parts[1])
	}
	return year
}

var yearNames = table.Words("year years wateryear yr wy jahr année annee año ano anno jaar rok")

// yearColumn is the one that is named for years and holds them; or else the first, if it holds them. It may be -1.
func yearColumn(t *table.Table) int {
	for col, name := range t.Header {
		if yearNames.In(name) && yearOf(t.Text(0, col)) > 0 {
			return col
		}
	}
	for row := range t.Rows() {
		if yearOf(t.Text(row, 0)) == 0 {
			return -1
		}
	}
	return 0
}

var summaryLabel = regexp.MustCompile(`(?i)^(mean|average|avg|median|max|min|st(an)?d|sd|skew|count|n$|sum|total)`)

// readYears gives each row's year, after dropping rows of statistics, such as the mean.
func readYears(t *table.Table, col int) (years []int, err error) {
	t.Keep(func(row int) bool { return !summaryLabel.MatchString(t.Text(row, col)) })
	for row := range t.Rows() {
		if years = append(years, yearOf(t.Text(row, col))); years[row] == 0 {
			return nil, t.Errorf(row, "%.20q in %s is not a year", t.Text(row, col), t.Name(col))
		}
	}
	return years, nil
}

// firstRepeat is the index of the first year that has come before, or -1.
func firstRepeat(years []int) int {
	seen := map[int]bool{}
	for i, year := range years {
		if seen[year] {
			return i
		}
		seen[year] = true
	}
	return -1
}

// isGap is true of an empty cell, and of the codes for one: any negative number, and 9999 or the like.
func isGap(value float64) bool {
	return !(value >= 0) || slices.Contains([]float64{999.9, 999.99, 9999, 9999.9, 99999, 999999}, value)
}

// chooseUnit takes the user's unit, with a warning if the file states another; or else that of the first label
// which has one that fits the quantity. The unit has no size if there is none.
func chooseUnit(
	path, flag, asked string, labels []string, fits func(units.Unit) bool, warnings *warn.List,
) (stated units.Unit, err error) {
	for _, label := range labels {
		if u, _ := units.InLabel(label); fits(u) {
			stated = u
			break
		}
	}
	if asked == "" {
		return stated, nil
	}
	u, _ := units.InLabel("(" + asked + ")")
	if !fits(u) {
		return u, fmt.Errorf("%s: %s %s is not a unit that it can be in", path, flag, asked)
	}
	chosen, overruled := units.Choose(stated, u)
	if overruled != "" {
		warnings.Add("unit_overridden", "%s %s by %s", path, overruled, flag)
	}
	return chosen, nil
}
