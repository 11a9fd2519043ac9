// This file fits the regional formula to the basins of a batch.

package regionalformula

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/basintime/basintime/internal/regression"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/stats"
	"github.com/basintime/basintime/internal/table"
)

// FitSettings are those of `fit`.
type FitSettings struct {
	Batch        string   `json:"batch"`
	Method       string   `json:"method"`
	Predictors   []string `json:"predictors"`
	Exclude      []string `json:"exclude"`
	Quantity     string   `json:"quantity"`
	RegionColumn string   `json:"region_column"`
	Observed     string   `json:"observed"`
	Regress      string   `json:"regress"`

	table.Options
}

func (s FitSettings) check() error {
	var c results.Checks
	c.OneOf("method", s.Method, "segments", "cells", "recommended")
	c.OneOf("quantity", s.Quantity, "", "tc", "lag")
	c.That(s.Quantity != "lag" || s.Method == "recommended", "only the curves of --method recommended have a lag")
	c.That(s.Regress == "" || (s.Method == "segments" && s.Quantity == ""),
		"--regress takes a column of times in place of the curves of --method and --quantity")
	c.That(s.Observed == "" || s.Regress != "" || len(s.Predictors) > 0 || s.RegionColumn != "",
		"--observed adds columns; name its times with --regress")
	return c.Err
}

// Fit fits the formula to a batch folder.
func Fit(settings FitSettings, target results.Target) (*Fitted, error) {
	if err := settings.check(); err != nil {
		return nil, err
	}
	folder, err := results.Begin(target, "fit", File)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	f, basins, rows, err := fitBatch(settings)
	if err != nil {
		return nil, err
	}
	other := settings
	other.Method = map[string]string{"recommended": "segments", "segments": "recommended"}[settings.Method]
	if other.Method != "" && f.Times() == "tc" {
		f.other, _, _, _ = fitBatch(other) // a batch need not have both
	}
	err = cmp.Or(
		folder.WriteJSON(File, f),
		results.WriteCSV(folder, "fitted_basins.csv", rows),
		f.page(basins, rows).Write(folder))
	if err != nil {
		return nil, err
	}
	return f, folder.Commit()
}

func fitBatch(s FitSettings) (*Fitted, []basin, []basinRow, error) {
	f := &Fitted{Settings: s}
	f.Heading, f.Quantity, f.RegionColumn = results.NewHeading("fit"), cmp.Or(s.Regress, s.Quantity, "tc"), s.RegionColumn
	basins, err := f.readBasins()
	if err != nil {
		return nil, nil, nil, err
	}
	fit, err := f.regress(basins)
	if err != nil {
		return nil, nil, nil, fmt.Errorf("%s: %w%s", s.Batch, err, f.exclusionHint())
	}
	f.setErrors(fit, basins)
	f.describe(basins)
	f.warn(fit)
	if s.Method == "segments" && s.Regress == "" {
		f.Note = segmentsNote(basins)
	}
	return f, basins, f.basinRows(fit, basins), nil
}

func segmentsNote(basins []basin) string {
	spreads := each(basins, func(b basin) float64 { return b.number("t0_threshold_spread") })
	howMuch := "strongly, as the page of any run shows"
	if spread := stats.Median(slices.DeleteFunc(spreads, math.IsNaN)); spread > 0 {
		howMuch = fmt.Sprintf("by a median factor of %.2f between thresholds of 0.1%% and 5%% of the basin", spread)
	}
	return "Surfaces play no part in the segment method, and its t0 changes with the threshold of the segments " +
		howMuch +
		". For the curve of the design tc, give --method recommended."
}

func (f *Fitted) exclusionHint() string {
	if len(f.Excluded) == 0 {
		return ""
	}
	first := f.Excluded[0]
	return fmt.Sprintf("; %d more were left out, such as %s (%s)", len(f.Excluded), first.ID, first.Reason)
}

func (f *Fitted) warn(fit regression.Fit) {
	if len(f.Excluded) > 0 {
		ids := each(f.Excluded, func(e Exclusion) string { return e.ID })
		f.Warnings.Add("basins_left_out", "%d basins are flagged or incomplete and were left out: %s",
			len(ids), report.Some(ids))
	}
	fit.Review(&f.Warnings)
	const fewBasins = 15
	if f.Families < fewBasins {
		f.Warnings.Add("few_basins", "with only %d independent basins the intervals are rough", f.Families)
	}
}
