// Package report makes the self-contained HTML page of a command: text, tables, charts and maps.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"regexp"
	"strings"

	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/warn"
)

// Page is a report. All its text is escaped when written.
type Page struct {
	Title, Subtitle string
	Answers         []Answer
	Lead            string
	Warnings        warn.List
	Sections        []Section
	Notices         []string // that the licences of the data ask for
	Settings        any      // a struct with json tags
}

// Answer is a headline figure.
type Answer struct{ Label, Value, Unit, Note string }

// Section is a heading with paragraphs, then figures, tables and a list.
type Section struct {
	Title   string
	Text    []string
	Figures []Figure
	Choices []string // if given, names for up to three figures, of which the reader sees one at a time
	Tables  []Table
	List    []string
}

// Figure is a Chart or a Map.
type Figure interface{ draw() (drawing, error) }

type drawing struct {
	SVG     template.HTML
	Legend  []legendEntry
	Caption string
	Half    bool
	Map     bool
}

type legendEntry struct{ Label, Color, Mark string }

// Table holds cells of any type; numbers are rounded for reading and set right.
type Table struct {
	Caption string
	Header  []string
	Rows    [][]any
	Half    bool
}

// TableOf has a row per struct, under the given header.
func TableOf[T any](caption string, items []T, header ...string) Table {
	_, rows := results.Table(items)
	return Table{Caption: caption, Header: header, Rows: rows}
}

// Facts is a half-width table of label, value, label, value, ...
func Facts(caption string, pairs ...any) Table {
	t := Table{Caption: caption, Half: true}
	for i := 0; i < len(pairs); i += 2 {
		t.Rows = append(t.Rows, pairs[i:i+2])
	}
	return t
}

//go:embed page.html
var pageTemplate string

// Write saves the page as report.html, and beside it the charts that are Saved.
func (p Page) Write(folder *results.Folder) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"draw": Figure.draw, "cell": Cell, "raise": raiseExponents, "settings": settings,
		"target":   targetOf,
		"sentence": sentence, "align": Table.alignment, "version": func() string { return results.Version },
	}).Parse(pageTemplate)
	if err == nil {
		err = p.writeCharts(folder)
	}
	if err != nil {
		return err
	}
	return folder.Write("report.html", func(out io.Writer) error { return page.Execute(out, p) })
}
func sentence(text string) string {
	text = WithoutFolders(text)
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}

// alignment is the class of a column. Dates and times are set right, like numbers.
func (t Table) alignment(col int) string {
	text, isText := t.firstIn(col).(string)
	if isText && (col == 0 || text == "" || strings.Trim(text, "0123456789.-: ") != "") {
		return "text"
	}
	return "number"
}

var exponent = regexp.MustCompile(`\^(\([^()]*\)|-?(?:[0-9]+(?:\.[0-9]+)?|[αβb][0-9]?))`)

// raiseExponents escapes text, and sets what follows a ^ as a superscript.
func raiseExponents(text string) template.HTML {
	escaped := template.HTMLEscapeString(text)
	return template.HTML(exponent.ReplaceAllStringFunc(escaped, func(match string) string {
		return "<sup>" + strings.ReplaceAll(strings.Trim(match, "^()"), "-", "−") + "</sup>"
	}))
}

func (t Table) firstIn(col int) any {
	if len(t.Rows) == 0 || col >= len(t.Rows[0]) {
		return ""
	}
	return t.Rows[0][col]
}
