package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// sampleLines is how far into a file its header is looked for.
const sampleLines = 500

// Table finds the layout of the text, and cuts it into cells. Expected is as for Open.
func (s *Source) Table(expected ...string) (*Table, error) {
	t := &Table{Path: s.Path, Doubt: s.Doubt, options: s.options}
	if err := t.split(s.text, expected); err != nil {
		return nil, err
	}
	t.Preamble = slices.Concat(s.skipped, t.Preamble)
	if t.Rows() == 0 {
		return nil, fmt.Errorf("%s: the table has no rows of data", s.Path)
	}
	return t, nil
}

func (t *Table) split(text []byte, expected []string) error {
	var sample []string
	lines := 0
	for line := range bytes.Lines(text) {
		lines++
		if len(line) > maxLine {
			return fmt.Errorf("%s: %w", t.Path, longLine(lines))
		}
		if lines <= sampleLines {
			sample = append(sample, strings.TrimSuffix(string(line), "\n"))
		}
	}
	l := detect(sample, expected)
	if l.width*lines > maxCells {
		return fmt.Errorf("%s: more than the limit of %d cells", t.Path, maxCells)
	}
	if err := fits(int64(len(text) + 4*l.width*lines + 48*lines)); err != nil {
		return fmt.Errorf("%s: %w", t.Path, err)
	}
	t.readHeader(sample, l)
	for _, line := range sample[:l.first] {
		text = text[min(len(text), len(line)+1):]
	}
	t.cells, t.ends, t.lines = make([]byte, 0, len(text)), make([]uint32, 0, lines*l.width), make([]int32, 0, lines)
	body := body{Table: t, first: l.first}
	if l.header >= 0 {
		body.names = splitLine(sample[l.header], l.delimiter)
	}
	if l.delimiter < 0 {
		var columns []span
		if l.header >= 0 {
			_, columns = splitAtGaps(sample[l.header], l.delimiter)
		}
		return body.readAligned(text, l.delimiter, columns)
	}
	err := body.readDelimited(text, l.delimiter, false)
	if errors.Is(err, csv.ErrBareQuote) { // an inch mark in a name, say
		t.cells, t.ends, t.lines, body.notes = t.cells[:0], t.ends[:0], t.lines[:0], nil
		err = body.readDelimited(text, l.delimiter, true)
	}
	if err == nil && l.delimiter == ',' && l.header < 0 {
		return t.rejoinDecimalCommas()
	}
	return err
}

var wholeNumber = regexp.MustCompile(`^-?\d*$`)

// rejoinDecimalCommas settles whether lines such as 12,5 are two columns or one.
func (t *Table) rejoinDecimalCommas() error {
	if len(t.Header) != 2 || t.options.Decimal == "point" || t.Rows() == 0 {
		return nil
	}
	joined := &Table{Header: []string{""}}
	for row := range t.Rows() {
		whole, fraction := t.Text(row, 0), t.Text(row, 1)
		isDated := len(whole) >= 8 && fraction != "" && looksLikeDate(whole)
		if isDated || !wholeNumber.MatchString(whole) || !wholeNumber.MatchString(fraction) {
			return nil
		}
		joined.addRow(int(t.lines[row]), []string{strings.TrimSuffix(whole+","+fraction, ",")})
	}
	if t.options.Decimal == "" {
		return t.Errorf(0, "the commas could be decimal marks or separate two columns; "+
			"give --decimal comma or --decimal point")
	}
	t.Header, t.cells, t.ends = joined.Header, joined.cells, joined.ends
	return nil
}
