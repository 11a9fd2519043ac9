package published

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/report"
)

// Text implements results.Result.
func (c *Comparison) Text() string {
	parts := []string{strings.Join(append(c.whatWasRead(), ""), "\n")}
	if c.Regression == nil || len(c.Consistency) > 0 {
		parts = append(append(parts, c.resultPages()...), c.skippedTable().Text())
	}
	for _, t := range c.furtherTables() {
		parts = append(parts, t.Caption+"\n"+t.Text())
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

// resultPages list all results only if no file has them. They are laid out a page at a time, to save memory.
func (c *Comparison) resultPages() (pages []string) {
	if shown, note := c.firstResults(); c.hasFiles || note == "" {
		return []string{c.resultTable(shown).Text() + note}
	}
	for page := range slices.Chunk(c.Results, resultsPerPage) {
		pages = append(pages, c.resultTable(page).Text())
	}
	return pages
}

const resultsPerPage = 2000

// firstResults are as many as a reader will look at, with a note if there are more.
func (c *Comparison) firstResults() (shown []Result, note string) {
	const most = resultsPerPage
	if len(c.Results) <= most {
		return c.Results, ""
	}
	return c.Results[:most], fmt.Sprintf("These are the first %d of %d; formulas.csv has all.\n", most, len(c.Results))
}

// resultTable has only the columns that say something.
func (c *Comparison) resultTable(shown []Result) (t report.Table) {
	t.Rows = make([][]any, len(shown))
	add := func(name string, cell func(*Result) any) {
		t.Header = append(t.Header, name)
		for i := range shown {
			t.Rows[i] = append(t.Rows[i], cell(&shown[i]))
		}
	}
	if len(c.basins) > 1 {
		add("Basin", func(r *Result) any { return r.Basin })
	}
	add("Formula", func(r *Result) any { return r.ID })
	add("Quantity", func(r *Result) any { return r.Quantity })
	add("Hours", func(r *Result) any { return r.Hours })
	if slices.ContainsFunc(shown, func(r Result) bool { return !math.IsNaN(r.RationalPeak) }) {
		add("Rational peak (m3/s)", func(r *Result) any { return r.RationalPeak })
	}
	if c.Settings.SDF != nil {
		add("SDF peak (m3/s)", func(r *Result) any { return r.SDFPeak })
	}
	add("Range", func(r *Result) any { return strings.TrimSuffix(r.Range+": "+r.Outside, ": ") })
	return t
}

// skippedTable groups the formulas that were not computed by the reason.
func (c *Comparison) skippedTable() (t report.Table) {
	var reasons []string
	ids := map[string][]string{}
	for _, s := range c.Skipped {
		listed := ids[s.Reason]
		if listed == nil {
			reasons = append(reasons, s.Reason)
		}
		if !slices.Contains(listed, s.ID) {
			ids[s.Reason] = append(listed, s.ID)
		}
	}
	for _, reason := range reasons {
		for _, id := range ids[reason] {
			t.Header, t.Rows = []string{"Not computed", "Because it"}, append(t.Rows, []any{id, reason})
		}
	}
	return t
}

func (c *Comparison) furtherTables() (tables []report.Table) {
	if len(c.Paths) > 0 {
		tables = append(tables, report.TableOf("NRCS method along the longest path", c.Paths,
			"Limit", "Sheet (m)", "(h)", "Shallow (m)", "(h)", "Channel (m)", "(h)"))
	}
	if len(c.Consistency) > 0 {
		caption := fmt.Sprintf("Consistency with %s (%s)", c.Settings.Reference, c.Settings.Quantity)
		tables = append(tables, report.TableOf(caption, c.Consistency,
			"Formula", "Basins", "Mean (h)", "Bias (%)", "Mean error (h)", "Greatest error (h)", "Standard error (h)"))
	}
	if r := c.Regression; r != nil {
		caption := fmt.Sprintf("%s; R2 %.3f, standard error %.0f%%, %d basins; %.0f%% on a family left out", r.Equation,
			r.R2, r.StandardError, r.Basins, r.LeftOutError)
		if len(r.Dropped) > 0 {
			caption += "; not significant: " + strings.Join(r.Dropped, ", ")
		}
		tables = append(tables,
			report.TableOf(caption, r.Terms, "Term", "Exponent", "Standard error", "p"),
			report.TableOf("Valid ranges", r.Ranges, "Region", "Predictor", "From", "To"))
	}
	return tables
}
