package regionalformula

import (
	"fmt"
	"strings"
)

// Fitted is regional.json.
type Fitted struct {
	Stored
	Coefficients []Coefficient `json:"coefficients"`

	Nested int     `json:"nested"`
	R2     float64 `json:"r2"`
	Error  float64 `json:"error_pct"`

	PublishedError float64       `json:"published_error_pct"`
	GiandottiError float64       `json:"giandotti_error_pct"`
	Correlations   []Correlation `json:"correlations"`
	Excluded       []Exclusion   `json:"excluded"`
	Settings       FitSettings   `json:"settings"`
	Note           string        `json:"note"` // on what the segment method leaves out

	other *Fitted // by the other method, for the page; nil if the batch has no such curves

}

// Coefficient is a fitted number with its 95% interval.
type Coefficient struct {
	Name      string  `json:"name"`
	Value     float64 `json:"value"`
	Lower     float64 `json:"lower_95"`
	Upper     float64 `json:"upper_95"`
	Published float64 `json:"published"`
}

// Correlation is Pearson's r of t0 and of beta with one property.
type Correlation struct {
	With string  `json:"with"`
	T0   float64 `json:"t0"`
	Beta float64 `json:"beta"`
}

// Exclusion is a basin that was left out.
type Exclusion struct {
	ID     string `json:"id"`
	Reason string `json:"reason"`
}

// Text implements results.Result.
func (f *Fitted) Text() string {
	quality := fmt.Sprintf("error %.0f%%, %.0f%% on a basin left out of the fit, %.0f%% with the published coefficients",
		f.Error, f.LeftOutError, f.PublishedError)
	return fmt.Sprintf("%s\n%s%d basins, %d left out; R2 %.3f; %s\n%s",
		f.Equation, f.coefficientTable().Text(), f.Basins, len(f.Excluded), f.R2, quality,
		strings.TrimLeft(f.Note+"\n", "\n"))
}
