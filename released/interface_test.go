package released

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/warn"
)

// offered lists what a shell would offer to complete a command line with.
func (r release) offered(line string) (words []string) {
	for choice := range strings.Lines(r.call("", "__complete "+line).stdout) {
		if word, _, described := strings.Cut(choice, "\t"); described {
			words = append(words, word)
		}
	}
	return words
}

func TestCommandsAndFlagsRemain(t *testing.T) { eachRelease(t, checkFlags) }

func checkFlags(t *testing.T, r release) {
	var found []string
	for initial := 'a'; initial <= 'z'; initial++ {
		for _, command := range r.offered(string(initial)) {
			for _, flag := range r.offered(command + " -") {
				found = append(found, command+" "+flag)
			}
		}
	}
	slices.Sort(found)
	for _, promised := range r.lines("flags.txt", found) {
		if !slices.Contains(found, promised) {
			t.Errorf("basintime %s is gone", promised)
		}
	}
}

// The jobs raise only some of the warnings, so the others are looked for in their table, which the
// tests of the command hold to the source.
func TestWarningCodesRemain(t *testing.T) { eachRelease(t, checkWarningCodes) }

func checkWarningCodes(t *testing.T, r release) {
	manual := warn.Manual()
	for _, code := range readLines(r.evidence("warning-codes.txt")) {
		if !strings.Contains(manual, "`"+code+"`") {
			t.Errorf("no warning has the code %s any more", code)
		}
	}
}

// The codes are those of the manual of 1.0.0.
func TestExitCodesRemain(t *testing.T) { eachRelease(t, checkExitCodes) }

func checkExitCodes(t *testing.T, r release) {
	dir := r.usersFolder(t)
	outlets := "id,lon,lat\ninside,-84.3225,36.5192\noutside,10,50\n"
	fixture.Must(0, os.WriteFile(filepath.Join(dir, "outlets.csv"), []byte(outlets), 0o600))
	for line, want := range map[string]int{
		"--version":                              0,
		"land-cover nlcd":                        0,
		"run missing.tif -o out":                 1,
		"run jacksboro.tif -o run":               1, // holds earlier results
		"merge one-shard":                        1,
		"run jacksboro.tif":                      2,
		"run jacksboro.tif --intensity 0 -o out": 2,
		"run --no-such-flag":                     2,
		"no-such-command":                        2,

		"batch jacksboro.tif --auto 8,30 -o interrupted":                        1, // without --resume
		"batch jacksboro.tif --auto 8,30 --channel-n 1 --resume -o interrupted": 1, // other settings
		"batch jacksboro.tif --outlets outlets.csv -o some":                     3,
	} {
		if got := r.call(dir, line); got.code != want {
			t.Errorf("%s: exit %d, want %d\n%s", line, got.code, want, got.stderr)
		}
	}
}
