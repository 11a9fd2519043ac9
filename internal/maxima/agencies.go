package maxima

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/basintime/basintime/internal/table"
)

// usgsCodes are the qualification codes that bear on a flood frequency, as each peak file explains them.
var usgsCodes = []struct{ codes, warning, remark string }{
	{"7O", "peaks_left_out", "they are historic or opportunistic peaks, outside the years of systematic record"},
	{"3", "peaks_left_out", "a dam failed"},
	{"56", "peaks_regulated", "the flow was affected by regulation or diversion, so these are not natural floods"},
	{"C", "peaks_regulated", "the basin was changed by towns, mining, farming or channel works"},
	{"18", "peaks_inexact", "the true peak was greater, since the flow is a daily mean or a lower bound"},
	{"4", "peaks_inexact", "the true peak was less than the least flow that the gauge records"},
}

var usgsDate = regexp.MustCompile(`^(\d{4})(?:-(\d\d)(?:-\d\d)?)?$`)

func (f *peakFile) readUSGS() error {
	f.flowCol, f.unit = f.Column("peak_va"), "cfs"
	dateCol, codeCol, siteCol := f.Column("peak_dt"), f.Column("peak_cd"), f.Column("site_no")
	for row := range f.Rows() {
		if site := f.Text(row, siteCol); site != f.Text(0, siteCol) {
			return f.Errorf(row, "the peaks of a second site, %s, start here; keep those of one", site)
		}
		// An unknown month or day is 00. A spreadsheet rewrites the other dates, with the month first.
		text := f.Text(row, dateCol)
		if parts := usDate.FindStringSubmatch(text); parts != nil {
			text = fmt.Sprintf("%s-%02s", parts[2], parts[1])
		}
		parts := usgsDate.FindStringSubmatch(text)
		if parts == nil || yearOf(parts[1]) == 0 || parts[2] > "12" {
			return f.Errorf(row, "%.20q is not a date such as 1952-03-17", f.Text(row, dateCol))
		}
		f.years = append(f.years, yearOf(parts[1]))
		if parts[2] >= "10" {
			f.years[row]++
		}
	}
	for _, c := range usgsCodes {
		f.note(c.warning, c.remark, func(row int) bool { return strings.ContainsAny(f.Text(row, codeCol), c.codes) })
	}
	return nil
}

var (
	usDate       = regexp.MustCompile(`^(\d\d?)/\d\d?/(\d{4})$`)
	nrfaValues   = regexp.MustCompile(`(?im)^(\[AM Values\]|"?data"?[,;\t]"?last).*\n`)
	nrfaRejected = regexp.MustCompile(`(?i)\[AM Rejected\]([^\[]*)`)
	yearRange    = regexp.MustCompile(`(\d{4}) *, *(\d{4})`)
)

// readNRFA reads rows of date and flow. The water year starts at 09:00 on 1 October.
func (f *peakFile) readNRFA(head string) error {
	kind := f.Heading().Value("datatype_id")
	if len(f.Header) < 2 || (kind != "" && kind != "amax-flow") {
		return fmt.Errorf("%s: this file of the NRFA (%s) does not hold annual maximum flows, amax-flow", f.Path, kind)
	}
	f.Keep(func(row int) bool { return !strings.HasPrefix(f.Text(row, 0), "[") })
	f.flowCol, f.unit = 1, "m3/s"
	if f.Rows() == 0 {
		return nil
	}
	seconds, _, err := f.Times(0)
	const day, dayStart = 86400, 9 * 3600
	for row := range seconds {
		if seconds[row]%day != 0 {
			seconds[row] -= dayStart
		}
	}
	f.years = yearsStarting(time.October, seconds)
	ranges := yearRange.FindAllStringSubmatch(nrfaRejected.FindString(head), -1)
	f.note("peaks_left_out", "the NRFA rejects their years", func(row int) bool {
		return slices.ContainsFunc(ranges, func(r []string) bool {
			return f.years[row] >= yearOf(r[1]) && f.years[row] <= yearOf(r[2])
		})
	})
	if kind != "" {
		f.warnings.Add("peaks_unchecked", "%s does not say which years the NRFA rejects; its AM file does", f.Path)
	}
	return err
}

// AreOfFlow tells from the start of a file whether an agency says that it holds annual maximum flows.
func AreOfFlow(source *table.Source) bool { return peakSigns.MatchString(source.Head()) }

var peakSigns = regexp.MustCompile(`(?im)^\[AM Values\]|^[^#\n]*\bpeak_va\b|^\W*dataType\W+id\W+amax-flow`)
