package simulate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/flood"
	"github.com/basintime/basintime/internal/layers"
	"github.com/basintime/basintime/internal/records"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
)

func (f *Flood) write(folder *results.Folder) error {
	return cmp.Or(
		f.writeTable(folder), f.writeDesign(folder), f.writeGround(folder), f.HMS.Write(folder),
		folder.WriteJSON(FloodFile, f), f.Settings.Units.Page(f.page()).Write(folder),
	)
}

func (f *Flood) writeGround(folder *results.Folder) error {
	if f.ground == nil {
		return nil
	}
	cells, err := f.Basin.cells()
	to := layers.Rasters{Folder: folder, Compression: f.Basin.Run.Settings.Compress, Settings: f.Settings}
	return cmp.Or(err, f.ground.Write(to, cells.Basin))
}

func (f *Flood) writeTable(folder *results.Folder) error {
	header := []string{"time", "rain_mm", "excess_mm", "flow_m3s"}
	for _, o := range f.Transforms[1:] {
		header = append(header, "flow_"+strings.ReplaceAll(o.Transform, "-", "_")+"_m3s")
	}
	rows := make([][]any, len(f.Flow))
	for i := range rows {
		rows[i] = []any{records.Stamp(f.rain.Time(i)), f.rain.Values[i], f.excess.Values[i]}
		for _, o := range f.Transforms {
			rows[i] = append(rows[i], o.Flow[i])
		}
	}
	return folder.Write("hydrograph.csv", func(out io.Writer) error { return table.Write(out, header, rows) })
}

// Text implements results.Result.
func (f *Flood) Text() string {
	u := f.Settings.Units
	text := strings.TrimLeft(strings.Join(slices.Concat([]string{f.design.Lead()}, f.whatWasRead(), []string{""}), "\n"),
		"\n")
	if f.Design != nil {
		text += "\n" + u.Table(flood.PeakTable(f.Design, f.Gauge, "m3/s")).Text() + "\nThe " + f.stormName() + ":\n"
	} else if text != "" {
		text += "\n"
	}
	text += u.Table(f.outcomeTable()).Text()
	if f.Reservoirs != nil {
		text += "\n" + u.Table(flood.ReservoirTable(f.Reservoirs)).Text()
	}
	if f.TableRead != nil {
		text += "\n" + strings.Join(f.design.Notes(f.basin, u), "\n") + "\n"
	}
	if f.Range != nil {
		text += f.Range.advice(u, "m3/s") + "\n"
	}
	return text
}

func (f *Flood) whatWasRead() []string {
	if f.TableRead != nil {
		return []string{report.Printable(f.TableRead.String())}
	}
	return f.Read.Sentences(f.Settings.Units)
}

func (r *PeakRange) advice(u report.System, unit string) string {
	if math.IsNaN(r.TimeFactor) {
		return fmt.Sprintf("The true peak may well lie anywhere from %s to %s.", u.Text(r.Low, unit), u.Text(r.High, unit))
	}
	return fmt.Sprintf("The peak is %s if the basin is %g times faster, and %s if as much slower. "+
		"Without a gauge, check a design against the higher.", u.Text(r.High, unit), r.TimeFactor, u.Text(r.Low, unit))
}

func (f *Flood) outcomeTable() report.Table {
	t := report.TableOf("", f.Transforms,
		"Transform", "Peak (m3/s)", "At", "After the rain starts (h)", "Rain (mm)", "Excess (mm)", "Runoff (mm)")
	if f.Settings.Rain == "" { // a design storm has no date
		t.Header = slices.Delete(t.Header, 2, 3)
		for i, row := range t.Rows {
			t.Rows[i] = slices.Delete(row, 2, 3)
		}
	}
	return t
}
