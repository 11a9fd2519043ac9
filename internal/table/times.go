package table

import (
	"slices"
	"strings"
	"time"
)

// Times reads a date and time per row, in seconds since 1970, from one column or
// from several that are read as one. Times with a zone become UTC, and zoned says so.
// Years of two digits run on from row to row, and end no later than this year.
func (t *Table) Times(cols ...int) (seconds []int64, zoned bool, err error) {
	d := dates{Table: t, cols: cols, packed: t.arePacked(cols)}
	if d.order, err = d.findOrder(); err != nil {
		return nil, false, err
	}
	const firstGuess = 2050
	if seconds, zoned, err = d.read(firstGuess); err != nil || !t.HasShortYears(cols...) {
		return seconds, zoned, err
	}
	if ahead := yearOf(slices.Max(seconds)) - time.Now().Year(); ahead > 0 {
		return d.read(firstGuess - (ahead+99)/100*100)
	}
	return seconds, zoned, nil
}

// HasShortYears tells whether Times has to choose the century.
func (t *Table) HasShortYears(cols ...int) bool {
	s, ok := parseStamp(dates{Table: t, cols: cols}.text(0))
	return (ok && s.short) || t.arePacked(cols)
}

// arePacked is true of times of ten digits that are all real as yymmddhhmm, and not all as yyyymmddhh.
func (t *Table) arePacked(cols []int) bool {
	allLong := true
	for row := range t.Rows() {
		text := t.Text(row, cols[0])
		if digits, _ := leading(text, isDigit); len(cols) > 1 || len(text) != 10 || digits != text {
			return false
		}
		s, ok := parseStamp(unpack(text))
		if _, valid := s.unix("ymd"); !ok || !valid {
			return false
		}
		allLong = allLong && looksLikeDate(text)
	}
	return !allLong
}

func unpack(text string) string { return text[:2] + "-" + text[2:4] + "-" + text[4:6] + " " + text[6:] }

func yearOf(seconds int64) int { return time.Unix(seconds, 0).UTC().Year() }

// dates are the columns that together hold a time.
type dates struct {
	*Table
	cols   []int
	order  string // of those whose spelling does not tell
	packed bool   // they are yymmddhhmm
}

func (d dates) text(row int) string {
	joined := d.Text(row, d.cols[0])
	if d.packed {
		return unpack(joined)
	}
	if len(d.cols) > 1 { // a workbook's date, with the time beside it
		joined = strings.TrimSuffix(strings.TrimSuffix(joined, " 00:00:00"), " 00:00")
	}
	for _, col := range d.cols[1:] {
		joined += " " + d.Text(row, col)
	}
	return joined
}

func (d dates) read(nearYear int) (seconds []int64, zoned bool, err error) {
	seconds = make([]int64, d.Rows())
	for row := range seconds {
		s, ok := parseStamp(d.text(row))
		ok = ok && (s.order != "" || d.order != "")
		if s.order == "" || (s.short && d.order == "ymd") {
			s.order = d.order
		}
		s.nearYear = nearYear
		var valid bool
		if seconds[row], valid = s.unix(s.order); !ok || !valid {
			return nil, false, d.Errorf(row,
				"%.40q is not a date, or not in the order of the others; write it as 2020-04-23 15:00", d.text(row))
		}
		if row > 0 && s.zoned != zoned {
			return nil, false, d.Errorf(row, "only some of the times have a zone; give one for all or none")
		}
		zoned = s.zoned
		if s.short {
			nearYear = yearOf(seconds[row])
		}
	}
	return seconds, zoned, nil
}

// findOrder looks for a date that is real in only one order.
func (d dates) findOrder() (string, error) {
	if d.packed {
		return "ymd", nil
	}
	if d.options.DateOrder != "" {
		return d.options.DateOrder, nil
	}
	if d.yearMayLead() {
		return "", d.Errorf(0, "the year could come first in %.40q; give --date-order ymd, dmy or mdy", d.text(0))
	}
	inDoubt := -1
	for row := range d.Rows() {
		s, ok := parseStamp(d.text(row))
		if row == 0 && s.order == "ymd" {
			return "", nil
		} else if !ok || s.order != "" {
			continue
		}
		_, dayFirst := s.unix("dmy")
		_, monthFirst := s.unix("mdy")
		switch {
		case dayFirst && !monthFirst:
			return "dmy", nil
		case monthFirst && !dayFirst:
			return "mdy", nil
		case inDoubt < 0:
			inDoubt = row
		}
	}
	if inDoubt < 0 {
		return "", nil
	}
	return "", d.Errorf(inDoubt, "no date shows whether the day or the month comes first in %.40q; "+
		"give --date-order dmy or --date-order mdy", d.text(inDoubt))
}

// yearMayLead is true of dates such as 21-06-17 whose last part changes more often than their first.
func (d dates) yearMayLead() bool {
	var before stamp
	changes := 0
	for row := range d.Rows() {
		s, ok := parseStamp(d.text(row))
		if _, valid := s.unix("ymd"); !ok || !s.short || !valid {
			return false
		}
		if row > 0 && s.parts != before.parts {
			if s.parts[2] != before.parts[2] && s.parts[0] == before.parts[0] {
				changes++
			} else {
				changes--
			}
		}
		before = s
	}
	return changes > 0
}
