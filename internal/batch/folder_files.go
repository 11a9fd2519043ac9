package batch

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
)

type curveRow struct {
	ID string `json:"id"`
	timing.CurvePoint
}

func (s *Summary) write(folder *results.Folder, basins []basin, crs string, overview *dem.DEM) error {
	var curves []curveRow
	for _, b := range basins {
		for _, point := range b.Curve {
			curves = append(curves, curveRow{b.ID, point})
		}
		if b.Folder == "" {
			continue
		}
		if err := linkFiles(b.home.Path(b.Folder), folder.Path(b.Folder)); err != nil {
			return err
		}
	}
	drawn := largestFirst(basins)
	relief := reliefUnder(overview, extentOf(drawn))
	return cmp.Or(
		s.writeLayers(folder, drawn, crs, relief),
		results.WriteCSV(folder, "basins.csv", records(basins)),
		results.WriteCSV(folder, "tc_curves.csv", curves),
		folder.WriteJSON(SummaryFile, s),
		s.page(basins, relief).Write(folder))
}

// records are the basins' lines of basins.csv.
func records(basins []basin) (lines []results.Record) {
	numbers := NumberColumns()
	var peaks []string
	if i := slices.IndexFunc(basins, func(b basin) bool { return b.PeakColumns != nil }); i >= 0 {
		peaks = basins[i].PeakColumns
	}
	for _, b := range basins {
		line := results.Record{{Name: "id", Value: b.ID}, {Name: "status", Value: b.Status}}
		addNumbers := func(names []string) {
			for _, name := range names {
				line = append(line, results.Field{Name: name, Value: b.Value(name)})
			}
		}
		addNumbers(numbers)

		line = append(line, results.Record{
			{Name: "formulas_out_of_range", Value: strings.Join(b.Outside, " ")},
			{Name: "nested_in", Value: b.nestedIn},
			{Name: "name", Value: b.Name},
			{Name: "folder", Value: b.Folder},
			{Name: "warnings", Value: strings.Join(b.Warnings.Codes(), " ")},
			{Name: "reason", Value: b.Reason},
			{Name: "surface", Value: b.Surface},
		}...)
		addNumbers(FlowColumns())
		addNumbers(peaks)
		lines = append(lines, append(line, b.further...))
	}
	return lines
}

// usualColumns are those that basins.csv has whatever the flags.
func usualColumns() []string { return records([]basin{{Row: &Row{}}})[0].Names() }

// linkFiles shares a folder's files with a new one, so that the state stays whole until the results are in place.
func linkFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	if err = cmp.Or(err, os.MkdirAll(to, 0o777)); err != nil {
		return err
	}
	for _, entry := range entries {
		if os.Link(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())) != nil {
			if err := os.RemoveAll(to); err != nil {
				return err
			}
			return os.CopyFS(to, os.DirFS(from)) // another disk, or one without links
		}
	}
	return nil
}
