package gauge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/basintime/basintime/internal/maxima"
	"github.com/basintime/basintime/internal/table"
)

// ReadFlow reads discharge from an agency's or a logger's file, a table of times and values, or a bare column.
func ReadFlow(path string, options ReadOptions) (*Record, error) {
	return read(path, flowQuantity, options)
}

// ReadRain reads depths, intensities, running totals or tips of rain, as ReadFlow does discharge.
func ReadRain(path string, options ReadOptions) (*Record, error) {
	return read(path, rainQuantity, options)
}

// reader is a table on its way to a record.
type reader struct {
	*table.Table
	quantity *quantity
	isRain   bool
	options  ReadOptions
	layout   layout
	heading  table.Heading
	record   *Record

	across   table.Run // the columns of a row's hours, days or months, if it has several
	timeCols []int
	times    []int64 // of the table's rows, in seconds since 1970
	isDaily  bool    // they have no time of day
	valueCol int     // -1 if the rows are tips without a value
	factor   float64 // turns the values into m3/s or mm/h; or if they are no rates, into m3 or mm
	isRate   bool
	rows     []span
}

func read(path string, q *quantity, o ReadOptions) (*Record, error) {
	r := &reader{quantity: q, isRain: q == rainQuantity, options: o, record: &Record{}}
	for _, code := range o.NoRepair {
		if code != "all" && !slices.Contains(repairs, code) {
			return nil, fmt.Errorf("--no-repair takes all, or any of %s, not %q", strings.Join(repairs, ", "), code)
		}
	}
	regularize := r.regularizeFlow
	if r.isRain {
		regularize = r.regularizeRain
	}
	for _, step := range []func() error{
		func() error { return r.open(path) }, r.keepQuantity, r.keepStation, r.findShape, r.findValueColumn, r.findUnit,
		r.dateRain, r.mendClock, r.checkYears, r.readValues, regularize,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	r.record.countGaps()
	if r.record.UTC {
		r.record.Offset = new(time.Duration)
	}
	return r.record, nil
}

func (r *reader) open(path string) error {
	o := r.options
	source, err := table.Load(path,
		table.Options{Decimal: o.Decimal, DateOrder: o.DateOrder, Encoding: o.Encoding, Sheet: o.Sheet})
	if err != nil {
		return err
	} else if maxima.AreOfFlow(source) {
		return fmt.Errorf("%s: it lists annual peaks, not a continuous record; give it to hydrograph --annual-peaks", path)
	}
	r.layout = recognize(source)
	asked := []string{cmp.Or(o.Column, "value"), cmp.Or(o.TimeColumn, "time")}
	if r.Table, err = source.Table(slices.Concat(usualNames, r.layout.names, asked)...); err != nil {
		return err
	}
	if !r.HasHeader() {
		copy(r.Header, r.layout.names)
	} else if r.layout.sign == "" && !slices.ContainsFunc(r.Header, r.quantity.words.In) {
		r.JoinNamesAbove()
	}
	r.heading, r.record.Format = r.Heading(), r.layout.name
	r.record.Station = cmp.Or(r.layout.station, r.heading.Value(stationKeys), r.heading.Value("station_id"))
	if r.record.Area = r.statedNumber(areaKeys); min(o.Area, r.record.Area) > 0 && math.Abs(o.Area/r.record.Area-1) > 0.1 {
		r.record.doubt("area_overridden", "it gives an area of %g km2, but %.6g km2 was taken", r.record.Area, o.Area)
	}
	return nil
}

// fail makes an error that names the file.
func (r *reader) fail(format string, values ...any) error {
	return fmt.Errorf("%s: %s", r.Path, fmt.Sprintf(format, values...))
}
