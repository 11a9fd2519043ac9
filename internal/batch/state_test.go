package batch_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/basintime/basintime/internal/batch"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/identity"
	"github.com/basintime/basintime/internal/results"
)

func TestEveryOutletIsInExactlyOneShard(t *testing.T) {
	const outlets, shards = 17, 5
	sizes := map[int]int{}
	for rank := range outlets {
		for index := 1; index <= shards; index++ {
			if (batch.Shard{Index: index, Count: shards}).Holds(rank, outlets) {
				sizes[index]++
			}
		}
	}
	if diff := cmp.Diff(map[int]int{1: 4, 2: 3, 3: 4, 4: 3, 5: 3}, sizes); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyTheSameBatchIsResumed(t *testing.T) {
	settings := batch.DefaultSettings()
	settings.Outlets = fixture.File(t, "outlets.csv", "x,y\n1,2\n")
	open := func(claim batch.Claim) (*batch.State, error) {
		return claim.Open(batch.Plan{
			Heading: results.NewHeading("batch"), Settings: settings,
			Identity: identity.Of(settings, []string{settings.Outlets}),
		})
	}
	fresh := batch.Claim{Target: results.Target{Dir: t.TempDir()}}
	resumed := batch.Claim{Target: fresh.Target, Resume: true}
	fixture.Must(0, fixture.Must(open(fresh)).SaveRow(0, batch.FailedRow(errors.New("dry"), 3)))

	if _, err := open(fresh); err == nil || !strings.Contains(err.Error(), "--resume") {
		t.Errorf("starting again: %v", err)
	}
	if row := fixture.Must(fixture.Must(open(resumed)).ReadRow(0)); row.Value("expected_area_km2") != 3 {
		t.Errorf("the saved row: %+v", row)
	}
	fixture.Must(0, os.WriteFile(settings.Outlets, []byte("x,y\n1,3\n"), 0o600))
	if _, err := open(resumed); err == nil || !strings.Contains(err.Error(), "outlets.csv") {
		t.Errorf("resuming with other outlets: %v", err)
	}
}
