// This file fits the regional formula to the basins of a batch.

package regionalformula

import (
	"cmp"
	"fmt"

	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/regional"
)

// FitSettings are those of `fit`.
type FitSettings struct {
	Batch      string   `json:"batch"`
	Method     string   `json:"method"`
	Predictors []string `json:"predictors"`
	Exclude    []string `json:"exclude"`
	table.Options
}

// Fit fits the formula to a batch folder.
func Fit(settings FitSettings, target results.Target) (*Fitted, error) {
	var checks results.Checks
	checks.OneOf("method", settings.Method, "segments", "cells")
	if checks.Err != nil {
		return nil, checks.Err
	}
	folder, err := results.Begin(target, "fit", File)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	f := &Fitted{Settings: settings}
	f.Heading = results.NewHeading("fit")

	basins, err := f.readBasins()
	if err != nil {
		return nil, err
	}

	fit, err := regional.FitFormula(samples(basins))
	if err != nil {
		return nil, fmt.Errorf("%s: %w%s", settings.Batch, err, f.exclusionHint())
	}
	f.setFormula(fit)
	f.setErrors(fit, basins)
	f.describe(basins)

	f.warn()

	rows := basinRows(fit, basins)
	err = cmp.Or(
		folder.WriteJSON(File, f),
		results.WriteCSV(folder, "fitted_basins.csv", rows),
		f.page(basins, rows).Write(folder))
	if err != nil {
		return nil, err
	}
	return f, folder.Commit()
}

func (f *Fitted) exclusionHint() string {
	if len(f.Excluded) == 0 {
		return ""
	}
	first := f.Excluded[0]
	return fmt.Sprintf("; %d more were left out, such as %s (%s)", len(f.Excluded), first.ID, first.Reason)
}

func (f *Fitted) warn() {
	if len(f.Excluded) > 0 {
		ids := each(f.Excluded, func(e Exclusion) string { return e.ID })
		f.Warnings.Add("basins_left_out", "%d basins are flagged or incomplete and were left out: %s",
			len(ids), report.Some(ids))
	}
	if f.Nested > 0 {
		f.Warnings.Add("nested_basins", "%d of the %d basins lie inside another and are not independent, "+
			"so the intervals and the leave-one-out error are optimistic", f.Nested, f.Basins)
	}
	const fewBasins = 15
	if f.Basins < fewBasins {
		f.Warnings.Add("few_basins", "with only %d basins the intervals are rough", f.Basins)
	}
}
