// Package warn holds the doubts about a result, which every subject can raise.
package warn

import (
	"fmt"
	"slices"
)

// Warning is a doubt about a result, under a code that scripts can rely on.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// List is warnings without repeats.
type List []Warning

// Add appends a warning.
func (w *List) Add(code, format string, values ...any) {
	w.Merge(Warning{code, fmt.Sprintf(format, values...)})
}

// Merge appends the warnings that are new and have a message.
func (w *List) Merge(others ...Warning) {
	for _, other := range others {
		if other.Message != "" && !slices.Contains(*w, other) {
			*w = append(*w, other)
		}
	}
}

// Has tells whether a warning has the code.
func (w List) Has(code string) bool {
	return slices.ContainsFunc(w, func(other Warning) bool { return other.Code == code })
}

// MergeNewKinds appends the warnings whose codes are new.
func (w *List) MergeNewKinds(others ...Warning) {
	for _, other := range others {
		if !w.Has(other.Code) {
			w.Merge(other)
		}
	}
}

// Codes lists each code once.
func (w List) Codes() (codes []string) {
	for _, warning := range w {
		if !slices.Contains(codes, warning.Code) {
			codes = append(codes, warning.Code)
		}
	}
	return codes
}

// ByScope parts the warnings of one of many basins into those for its row, and those for the job as a whole.
// The latter include any that the job has given already.
func (w List) ByScope(given List) (ofBasin, ofJob List) {
	for _, warning := range w {
		if KindOf(warning.Code).Scope == Job || slices.Contains(given, warning) {
			ofJob = append(ofJob, warning)
		} else {
			ofBasin = append(ofBasin, warning)
		}
	}
	return ofBasin, ofJob
}

// From is the warning as a later command repeats it, whose own flags the advice may not name.
func (w Warning) From(command string) Warning {
	return Warning{w.Code, fmt.Sprintf("from `basintime %s`: %s", command, w.Message)}
}
