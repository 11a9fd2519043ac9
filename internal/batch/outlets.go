package batch

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/job"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/snapping"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/internal/warn"
)

// outlet is one row of the input.
type outlet struct {
	snapping.Request
	index      int
	id, name   string
	folder     string // a safe and unique name for its own results
	dem        string // its own DEM; empty for the batch's
	cell       int    // known, for --auto; otherwise -1
	overrides  job.Overrides
	problem    error
	attributes map[string]string // its other columns

}

// flagWords are in the names of columns that look like a setting for each outlet.
var flagWords = regexp.MustCompile(
	`^(n|k|cn|snap|width|roughness|manning.*|(overland|channel|hillslope|soil|chezy|segment|land_cover)(_.*)?)$`)

// readOutlets keeps a bad row, with its problem, so that the others go on.
func (w *worker) readOutlets(warnings *warn.List) (columns []string, err error) {
	options := features.Options{Table: w.Options, CRS: w.OutletCRS, Layer: "outlets", Columns: []string{"dem"}}
	rules := w.Defaults.Release().Batch
	options.RowNumbersAsIDs = rules.RowNumbersAsIDs
	gauges, err := features.ReadGauges(w.Outlets, options)
	if err != nil {
		return nil, err
	}
	if len(w.DEM) == 0 && !gauges.List[0].Has("dem") {
		return nil, results.Usage("give a DEM, or a column named dem in the outlets")
	}
	warnings.Merge(gauges.Warnings...)
	isOwnOutput := slices.Contains(gauges.Unused, "t0_h")
	carried := slices.Clone(gauges.Unused)
	if isOwnOutput { // whose results are about to be found anew
		own := usualColumns()
		carried = slices.DeleteFunc(carried, func(name string) bool {
			return slices.ContainsFunc(own, func(result string) bool { return table.Key(result) == name })
		})
	}
	settings := slices.DeleteFunc(gauges.Unused, func(name string) bool {
		return !flagWords.MatchString(name) || (name == "cn" && w.IDF != "")
	})
	if len(settings) > 0 && !isOwnOutput {
		warnings.Add("columns_ignored", "these columns of the outlets are not used: %s; such a setting holds for "+
			"the whole batch, and is given as a flag", report.Some(settings))
	}
	var storms stormColumns
	if !rules.IgnoresOwnStorms && !isOwnOutput { // whose runoff is a result, which must not override a new flag
		storms = findStormColumns(gauges.List[0].Feature, w.IDF != "")
	}
	for i, g := range gauges.List {
		o := &outlet{index: i, id: g.Key, name: g.Name, dem: g.Text("dem"), cell: -1, problem: g.Problem}
		o.Given, o.GivenCRS, o.ExpectedArea = g.Point, gauges.CRS, g.Area
		o.attributes = map[string]string{}
		for _, name := range carried {
			o.attributes[name] = g.Text(name)
		}
		var stormErr error
		o.overrides, stormErr = storms.read(g.Feature, w.LossSettings)
		o.problem = cmp.Or(o.problem, stormErr)
		if beside := filepath.Join(filepath.Dir(w.Outlets), o.dem); o.dem != "" && !filepath.IsAbs(o.dem) {
			if _, err := os.Stat(beside); err == nil {
				o.dem = beside
			}
		} else if o.dem == "" && len(w.DEM) == 0 {
			o.problem = cmp.Or(o.problem, errors.New("its dem is empty, and no DEM was given as an argument"))
		}
		w.outlets = append(w.outlets, o)
	}
	return append(gauges.Used, storms.inWords()...), nil
}

// nameFolders keeps only the letters, digits and hyphens of each id, so that none can point outside the results.
func nameFolders(outlets []*outlet) {
	taken := map[string]bool{"con": true, "prn": true, "aux": true, "nul": true} // devices on Windows
	for _, digit := range "0123456789¹²³" {
		taken["com"+string(digit)], taken["lpt"+string(digit)] = true, true
	}
	for _, o := range outlets {
		letters := []rune(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
				return r
			}
			return '_'
		}, o.id))
		const mostLetters = 50
		o.folder = strings.TrimLeft(string(letters[:min(len(letters), mostLetters)]), "-")
		for o.folder == "" || taken[strings.ToLower(o.folder)] {
			o.folder += "_" + strconv.Itoa(o.index+1)
		}
		taken[strings.ToLower(o.folder)] = true
	}
}
