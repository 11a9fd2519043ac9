package idf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/arithmetic"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/units"
)

var (
	equationLine = pattern(`(?m)^[#" ]*(?:[^=\n]*: *)?(?:i|p|h|r|intensity|depth) *(?:\([^()=\n]*\))? *= *` +
		`([^=\n]*\^.*|.*\*\*.*|.*/ *\(.*)$`)
	equationEnd     = pattern(`[,;"\t].*| (with|where|for) .*`)
	durationUnit    = pattern(`(?:^|[^\pL])(?:t|d|td|duration) *(?:in|is in|[(\[:=]) *(min|h)(?:s|r|rs|ours?|utes?)?\b`)
	validRange      = pattern(`from (\d[\d.]* ?\pL+) to (\d[\d.]* ?\pL+)`)
	coefficientName = pattern(`^[a-cekmn]$`)
)

var errNoEquation = errors.New("it seems to hold the coefficients of an equation, which authors write in many ways; " +
	"state it above the table in a line such as 'i = a / (t + b)^c, with i in mm/h and t in min, from 5 min to 24 h'")

// equation gives rain from the duration, the return period and a row of coefficients.
type equation struct {
	*table.Table // nil if the equation has its numbers in it
	text         string
	unit         units.Unit
	timeUnit     float64 // hours
	hours        []float64
}

// readEquation makes curves from an equation: for each row of coefficients, or for any return period if it has T.
func (t *Table) readEquation(source *table.Source, asked string) (err error) {
	head, e := source.Head(), equation{}
	var names []string
	rows, err := source.Table("a", "b", "c", "k", "m", "n", "return_period")
	if err == nil {
		names = rows.Header
	}
	coefficients := len(slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !coefficientName().MatchString(name)
	}))
	found, timeUnit := equationLine().FindStringSubmatch(head), durationUnit().FindStringSubmatch(head)
	switch {
	case found == nil && coefficients < 2:
		return errNoTable
	case found == nil || timeUnit == nil:
		return errNoEquation
	}
	e.text, e.timeUnit = equationEnd().ReplaceAllString(found[1], ""), table.Hours("1 "+timeUnit[1])
	parsed, _ := arithmetic.Parse(e.text) // a fault shows when it is worked out
	for _, symbol := range parsed.Symbols {
		if names != nil && rows.Column(symbol) >= 0 {
			e.Table = rows
		}
	}
	titles := strings.Split(strings.Replace(head, e.text, "", 1), "\n")
	for i, title := range titles {
		titles[i] = "rain " + durationUnit().ReplaceAllString(validRange().ReplaceAllString(title, ""), "")
	}
	if e.unit, err = (block{titles: titles, labels: []string{""}, doubts: &t.Doubts}).unitOf("rain", asked); err != nil {
		return err
	}
	shortest, longest := 5.0/60, 24.0
	if ends := validRange().FindStringSubmatch(head); ends != nil && table.Hours(ends[1]) > 0 &&
		table.Hours(ends[2]) > table.Hours(ends[1]) {
		shortest, longest = table.Hours(ends[1]), table.Hours(ends[2])
	} else {
		t.Doubts.Add("idf_range_assumed", "%s does not say for which durations its equation holds, so it was used "+
			"from 5 min to 24 h; add a line such as 'from 5 min to 2 h'", t.Path)
	}
	const points = 100
	for i := range points + 1 {
		e.hours = append(e.hours, shortest*math.Pow(longest/shortest, float64(i)/points))
	}
	t.Format, t.Source = "equation", ""
	return e.fill(t)
}

func (e equation) fill(t *Table) (err error) {
	periodCol := -1
	if e.Table != nil {
		periodCol = slices.IndexFunc(e.Header, periodWords().MatchString)
	}
	if periodCol < 0 {
		if e.Table != nil && e.Rows() > 1 {
			return errors.New("it has several rows of coefficients, but no column of return periods; keep one row")
		}
		if c, err := e.curve(0, math.NaN()); err == nil { // the equation has no return period in it
			t.Curves = []Curve{c}
			return nil
		}
		t.curveOf = func(years float64) (Curve, error) { return e.curve(0, years) }
		t.Curves, err = t.curvesOf(usualPeriods)
		return err
	}
	for row := range e.Rows() {
		years := periodsOf([]string{e.Text(row, periodCol)}, e.Header[periodCol])[0]
		if years == 0 || slices.ContainsFunc(t.Curves, func(c Curve) bool { return c.Years == years }) {
			return e.Errorf(row, "%.20q is not a return period, or has come before", e.Text(row, periodCol))
		}
		c, err := e.curve(row, years)
		t.Curves = append(t.Curves, c)
		if err != nil {
			return e.Errorf(row, "%v", err)
		}
	}
	slices.SortFunc(t.Curves, func(a, b Curve) int { return cmp.Compare(a.Years, b.Years) })
	return checkOrder(t.Curves)
}

// curve ends where the equation's depth starts to fall, as it does with an exponent above 1.
func (e equation) curve(row int, years float64) (Curve, error) {
	s := series{label: strings.TrimSpace(e.text), unit: e.unit}
	var values []float64
	for i, hours := range e.hours {
		value, err := evaluate(e.text, func(name string) (float64, bool) { return e.valueOf(name, row, hours, years) })
		if err != nil {
			return Curve{}, err
		} else if !(value > 0) {
			return Curve{}, fmt.Errorf("the equation gives no rain for %.3g h; is a coefficient missing?", hours)
		}
		if e.unit.IsRate() && i > 1 && value*hours < values[i-1]*e.hours[i-1] {
			break
		}
		values, s.hours = append(values, value), append(s.hours, hours)
	}
	if len(values) < 10 || values[0] == values[len(values)-1] {
		return Curve{}, errors.New("the equation's rain does not grow with the duration t; check its unit")
	}
	c, err := s.curve(values)
	c.Years = years
	return c, err
}

func (e equation) valueOf(name string, row int, hours, years float64) (float64, bool) {
	switch name {
	case "T", "Tr", "TR":
		return years, true
	case "t", "td", "D":
		return hours / e.timeUnit, true
	}
	if e.Table == nil || e.Column(name) < 0 {
		return hours / e.timeUnit, name == "d"
	}
	col := slices.Index(e.Header, name)
	if col < 0 {
		col = e.Column(name)
	}
	value, err := e.Number(row, col)
	return value, err == nil
}

// evaluate works out an equation, all of whose symbols must be known.
func evaluate(text string, lookUp func(symbol string) (float64, bool)) (float64, error) {
	equation, err := arithmetic.Parse(text)
	if err != nil {
		return 0, err
	}
	values := map[string]float64{}
	for _, symbol := range equation.Symbols {
		value, isKnown := lookUp(symbol)
		if !isKnown {
			return 0, fmt.Errorf("%q in the equation is not a number, a column, the duration t or the return period T", symbol)
		}
		values[symbol] = value
	}
	return equation.Compute(func(symbol string) float64 { return values[symbol] }), nil
}
