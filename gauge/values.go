package gauge

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
)

var (
	traces        = words("t tr trace spur ip traza")
	negativeCodes = []float64{-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -999999, -6999, -7999,
		-777, -888, -8888, -32767, -32768, 99999.999}
	// positiveCodes could also be real, so each counts only where it stands out.
	positiveCodes = []float64{99, 99.9, 99.99, 999, 999.9, 999.99, 999.999, 8888, 9998, 9999, 9999.9, 9999.99,
		9999.999, 6999, 7999, 25399.75, 32767, 65535, 99999, 99999.9, 99999.99, 999999, 9999999, 1e20, 1e30, 9.96921e36}
)

// readValues makes the rows, in order of time, each with its value in our units or NaN.
func (r *reader) readValues() (err error) {
	missing := slices.Concat(negativeCodes, r.options.Missing, []float64{cmp.Or(r.statedNumber(missingKeys), -99)})
	r.rows = make([]span, r.Rows())
	for row, moment := range r.times {
		r.rows[row] = span{from: moment, to: moment, row: row}
		if r.rows[row].value, err = r.value(row, missing); err != nil {
			return err
		}
	}
	for _, col := range r.flagColumns() {
		r.markRows(col)
	}
	correctedCol := r.Column(r.layout.corrected)
	for i := range r.rows {
		row := &r.rows[i]
		if corrected, _ := r.Number(i, correctedCol); corrected >= 0 && r.options.Column == "" {
			row.value, row.mark = corrected, max(row.mark, estimated)
		}
		if row.mark >= capped {
			row.value = math.NaN()
		} else if row.mark == estimated && !math.IsNaN(row.value) {
			r.record.Counts.Estimated++
		}
	}
	r.readPeriods()
	r.record.Counts.Rows, r.record.Counts.Disordered, r.times = len(r.rows), backwards(r.times), nil
	err = r.convertValues()
	slices.SortFunc(r.rows, func(a, b span) int { return cmp.Or(cmp.Compare(a.to, b.to), a.row-b.row) })
	return err
}

// value reads a cell. A word in place of a number, such as Ice or Lücke, is a gap.
func (r *reader) value(row int, missing []float64) (float64, error) {
	value, err := r.Number(row, r.valueCol)
	text := r.Text(row, r.valueCol)
	isTrace := (err != nil || value < 0) && (traces.Is(text) || text == r.layout.trace || strings.HasPrefix(text, "<0"))
	switch isCode := !strings.ContainsFunc(text, unicode.IsDigit) || (err == nil && slices.Contains(missing, value)); {
	case r.valueCol < 0:
		return 1, nil // one tip
	case r.isRain && isTrace:
		return 0, nil
	case isCode || (value < 0 && !r.isRain):
		return math.NaN(), nil
	case value < 0:
		return 0, r.Errorf(row, "rain cannot be negative (%g); correct it, "+
			"or if it is a code for no value, give --missing %[1]g", value)
	}
	return value, err
}

// convertValues applies the unit, but makes a gap of a number such as 9999 that is far above the rest of the record,
// or that more than once comes out of nowhere.
func (r *reader) convertValues() error {
	greatestReal, found, leaps := 0.0, map[float64]*account{}, map[float64]int{}
	for i, row := range r.rows {
		if row.value >= positiveCodes[0] && slices.Contains(positiveCodes, row.value) {
			found[row.value] = cmp.Or(found[row.value], &account{})
			found[row.value].add(i, 0)
			if i > 0 && r.rows[i-1].value < row.value/5 {
				leaps[row.value]++
			}
		} else if row.value > greatestReal {
			greatestReal = row.value
		}
	}
	var gaps []float64
	for _, code := range slices.Sorted(maps.Keys(found)) {
		a := *found[code]
		standsOut := code > 2*greatestReal || 2*leaps[code] > max(3, a.rows)
		if code < 100 { // a real day's rain, or a real flood, is often this large
			standsOut = code > 3*greatestReal && (a.rows > 1 || code == 99.99)
		}
		what := fmt.Sprintf("%.10g stands out from the record, and was taken for a code that means no value", code)
		if !standsOut || a.rows == len(r.rows) || !r.repair("missing_code_assumed", a, what) {
			continue
		} else if gaps = append(gaps, code); a.exceeds(0.25, len(r.rows)) {
			return r.Errorf(a.first, "%d values are %.10g; if that is a code for no value, give --missing %.10[2]g, "+
				"and if it is real, --no-repair missing_code_assumed", a.rows, code)
		}
	}
	for i, row := range r.rows {
		if r.rows[i].value *= r.factor; slices.Contains(gaps, row.value) || math.IsInf(r.rows[i].value, 0) {
			r.rows[i].value = math.NaN()
		}
	}
	return nil
}
