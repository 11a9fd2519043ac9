package batch

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

func TestOnlyTheThrottleOfTheUsersArrayIsKept(t *testing.T) {
	for _, given := range [][]string{{"--array=1-8%2"}, {"-a", "0-3:1%2"}, {"-a1,2%2"}, {"--array", "%2"}} {
		others, throttle := withoutArray(slices.Concat([]string{"--account=a"}, given, []string{"--mem=8G"}))
		if throttle != "%2" || !slices.Equal(others, []string{"--account=a", "--mem=8G"}) {
			t.Errorf("%v: throttle %q, others %v", given, throttle, others)
		}
	}
}

func TestTheJobIsFoundAfterABanner(t *testing.T) {
	const standIn = "#!/bin/sh\nprintf 'Welcome. Hours left:\\n5000\\n\\n4711;north\\n'\n"
	path := fixture.File(t, "sbatch", standIn)
	fixture.Must(0, os.Chmod(path, 0o700))
	t.Setenv("PATH", filepath.Dir(path))
	if got := fixture.Must(script{name: "shard"}.submit(t.TempDir(), nil)); got != (queued{"4711", "north"}) {
		t.Errorf("queued %+v", got)
	}
}
