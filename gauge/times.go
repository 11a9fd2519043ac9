package gauge

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/basintime/basintime/internal/table"
)

// Spans in seconds.
const minute, hour, day = 60, 3600, 86400

func stamp(seconds int64) string { return time.Unix(seconds, 0).UTC().Format("2006-01-02 15:04") }

func (r *reader) writtenTimes(cols ...int) (seconds []int64, err error) {
	if seconds, r.record.UTC, err = r.Times(cols...); err == nil && r.HasShortYears(cols...) {
		r.record.doubt("century_assumed", "its years have two digits, and were taken to run from %.4s to %.4s",
			stamp(slices.Min(seconds)), stamp(slices.Max(seconds)))
	}
	return seconds, err
}

func (r *reader) start() int64 {
	r.record.Undated = r.options.Start.IsZero()
	return cmp.Or(r.options.Start, time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)).Unix()
}

func (r *reader) timesFromParts(cols []int) ([]int64, error) {
	seconds := make([]int64, r.Rows())
	for row := range seconds {
		parts := [3]int{1, 1, 1}
		for i, col := range cols[:3] {
			if value, _ := r.Number(row, col); value > 0 && value < 1e4 {
				parts[i] = int(value)
			} else if col >= 0 {
				parts[i] = table.MonthOf(r.Text(row, col))
			}
		}
		date := time.Date(parts[0], time.Month(parts[1]), parts[2], 0, 0, 0, 0, time.UTC)
		if parts[0] < 1000 || date.Year() != parts[0] || (cols[1] >= 0 && int(date.Month()) != parts[1]) {
			return nil, r.Errorf(row, "%s, %s and %s are not a year of four digits, a month and a day",
				r.Text(row, cols[0]), r.Text(row, cols[1]), r.Text(row, cols[2]))
		}
		seconds[row] = date.Unix()
	}
	return seconds, r.addHours(seconds, cols[3:])
}

// addHours adds the time of day from a column of hours and one of minutes, either of which may be -1.
func (r *reader) addHours(seconds []int64, cols []int) error {
	toSeconds := r.clockSpelling(cols[0])
	for row := range seconds {
		clock, isClock := table.ParseClock(r.Text(row, cols[0]))
		var hoursErr error
		if !isClock && cols[0] >= 0 {
			clock, hoursErr = r.Number(row, cols[0])
			clock = toSeconds(clock)
		}
		minutes, err := r.Number(row, cols[1])
		if cols[1] >= 0 {
			clock += 60 * minutes
		}
		if !(clock >= 0 && clock <= day) || hoursErr != nil || err != nil {
			return r.Errorf(row, "%.20q is not a time of day", strings.TrimSpace(r.Text(row, cols[0])+" "+r.Text(row, cols[1])))
		}
		seconds[row] += int64(math.Round(clock))
	}
	return nil
}

// clockSpelling tells from a whole column how its numbers are meant: 6.5, 6.30, 630, 063000 or 0.2708 of a day.
func (r *reader) clockSpelling(col int) func(float64) float64 {
	greatest, digits, dotted := 0.0, 0, true
	for row := range r.Rows() {
		whole, fraction, _ := strings.Cut(r.Text(row, col), ".")
		value, _ := r.Number(row, col)
		greatest, digits = greater(greatest, value), max(digits, len(whole))
		dotted = dotted && len(fraction) == 2 && fraction < "60"
	}
	toHHMMSS := 1e4
	switch {
	case digits > 4:
		toHHMMSS = 1
	case digits > 2 || greatest > 24:
		toHHMMSS = 100
	case !dotted && greatest < 1:
		return func(share float64) float64 { return 60 * math.Round(share*day/60) }
	case !dotted:
		return func(hours float64) float64 { return 3600 * hours }
	}
	return func(n float64) float64 {
		n = math.Round(n * toHHMMSS)
		return 3600*math.Floor(n/1e4) + 60*math.Mod(math.Floor(n/100), 100) + math.Mod(n, 100)
	}
}

// numberedTimes reads time elapsed, a spreadsheet's day numbers, or seconds or milliseconds since 1970.
func (r *reader) numberedTimes(col int) ([]int64, error) {
	numbers, err := r.Numbers(col)
	if err != nil {
		return nil, err
	}
	origin, first, size := int64(0), numbers[0], elapsedUnit(r.Header[col])
	switch {
	case size > 0 && (size != day || first < 20000):
		origin = r.start()
	case first > 3650 && first < 80000:
		origin, size = -25569*day, day // 30 December 1899
		r.record.doubt("serial_dates", "%s was read as a spreadsheet's day numbers, so %g is %s",
			r.Name(col), first, stamp(origin+int64(math.Round(first*day))))
	case first > 1e8 && first < 4e9:
		size, r.record.UTC = 1, true
	case first > 1e11 && first < 4e12:
		size, r.record.UTC = 1e-3, true
	case r.options.Step > 0 && r.RisesEvenly(col):
		return r.countedTimes()
	default:
		return nil, r.fail("%s counts time, but no header gives its unit; name it as in time_min, write dates, "+
			"or give --step", r.Name(col))
	}
	// Hours or days with few decimals, such as 0.083, stand for whole minutes.
	seconds, precision := make([]int64, len(numbers)), 1.0
	isOff := func(number float64) bool { return math.Abs(math.Remainder(number*size, minute)) > 25 }
	if size >= hour && !slices.ContainsFunc(numbers, isOff) {
		precision = minute
	}
	for row, number := range numbers {
		if !(math.Abs(number*size) <= 1e11) {
			return nil, r.Errorf(row, "the time is missing or too large")
		}
		seconds[row] = origin + int64(precision*math.Round(number*size/precision))
	}
	return seconds, nil
}

// clockTimes reads times without dates. Where the clock goes back by over half a day, a new day has begun.
func (r *reader) clockTimes(col int) ([]int64, error) {
	seconds, midnight := make([]int64, r.Rows()), r.start()
	for row := range seconds {
		clock, ok := table.ParseClock(r.Text(row, col))
		if row > 0 && midnight+int64(clock) <= seconds[row-1]-day/2 {
			midnight += day
		}
		if seconds[row] = midnight + int64(clock); !ok || (row > 0 && seconds[row] < seconds[row-1]) {
			return nil, r.Errorf(row, "%.20q is not a time such as 6:30, or it goes back with no date to say why",
				r.Text(row, col))
		}
	}
	return seconds, nil
}

// countedTimes counts steps from the start, which the first line of a bare column may give as 200601010000.
func (r *reader) countedTimes() ([]int64, error) {
	isBare, step := len(r.Header) == 1, int64(r.options.Step/time.Second)
	switch {
	case step <= 0 && isBare:
		return nil, r.fail("it has values but no times; give --step, and --start")
	case step <= 0:
		return nil, r.fail("no column holds the time; name it with --time-column, or give --step and --start")
	case isBare:
		first, isDate := table.ParseTime(r.Text(0, 0))
		r.Keep(func(row int) bool { return row > 0 || !isDate || r.Rows() == 1 })
		if !isDate {
			first, isDate = table.ParseTime(strings.Join(r.Preamble, " "))
		}
		r.record.Format = "bare column"
		if isDate {
			r.options.Start = cmp.Or(r.options.Start, first)
		}
	}
	seconds, start := make([]int64, r.Rows()), r.start()
	isDoubleSpaced := r.Line(r.Rows()-1)-r.Line(0) == 2*(r.Rows()-1)
	for row := range seconds {
		seconds[row] = start + int64(row)*step
		if isBare && !isDoubleSpaced && r.Line(row) != r.Line(0)+row {
			return nil, r.Errorf(row, "a line without a value comes before this one, and would shift all later times; "+
				"remove it, or write NA")
		}
	}
	return seconds, nil
}

// checkYears refuses a row that lies far from the rest, which would be lost in a gap of years: one that is a year
// from two close neighbours in an ordered file, or one of a few at an end that are farther off than the rest are long.
func (r *reader) checkYears() error {
	const nearlyAYear = 300 * day
	times, sorted, last, stray := r.times, slices.Clone(r.times), len(r.times)-1, -1
	slices.Sort(sorted)
	for few := 1; few <= min(3, len(times)/5); few++ {
		if far := max(nearlyAYear, sorted[last-few]-sorted[few]); sorted[few]-sorted[few-1] > far {
			stray = slices.Index(times, sorted[0])
		} else if sorted[last-few+1]-sorted[last-few] > far {
			stray = slices.Index(times, sorted[last])
		}
	}
	apart, disorder := func(i, j int) int64 { return max(times[i]-times[j], times[j]-times[i]) }, backwards(times)
	for i := last - 1; i > 0 && min(disorder, last-disorder) <= 2+last/100; i-- {
		if min(apart(i-1, i), apart(i, i+1)) > nearlyAYear && apart(i-1, i+1) < nearlyAYear/4 {
			stray = i
		}
	}
	if stray < 0 {
		return nil
	}
	return r.Errorf(stray, "%s is far from the times of the other rows; is its year mistyped? Correct or remove it",
		stamp(times[stray]))
}
