package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

func TestWildcardsThatTheShellLeftAreExpanded(t *testing.T) {
	t.Parallel()
	dir, record := t.TempDir(), fixture.Must(os.ReadFile(fixture.Repo("testdata/gauge.csv")))
	for _, name := range []string{"a.csv", "[a].csv"} {
		fixture.Must(0, os.WriteFile(filepath.Join(dir, name), record, 0o600))
	}
	both := succeed(t, "observe", filepath.Join(dir, "*.csv"), "--threshold", "10")
	if events := both.column("gauges.csv", "events"); !slices.Equal(events, []float64{5, 5}) {
		t.Errorf("the gauges have %v events", events)
	}
	literal := []string{filepath.Join(dir, "[a].csv"), filepath.Join(dir, "*.missing")}
	if got := matching(literal); !slices.Equal(got, literal) {
		t.Errorf("%v became %v", literal, got)
	}
}
