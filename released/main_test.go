// Package released holds the program to what each release promised: its interface, the files that users stored with
// it, and its numbers. The evidence is in testdata/released, which `make released` remakes.
package released

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

// A release has jobs that read what it stored, and jobs that ask for its numbers anew.
type release struct {
	name                string
	storedJobs, newJobs map[string]string
}

var releases = []release{
	{"1.0", storedJobs10, newJobs10},
	{"1.1", storedJobs11, newJobs11},
	{"1.2", storedJobs12, newJobs12},
}

func eachRelease(t *testing.T, test func(*testing.T, release)) {
	for _, r := range releases {
		t.Run(r.name, func(t *testing.T) { test(t, r) })
	}
}

var (
	record  = flag.String("record", "", "write the expected answers from this released `program`")
	program string
)

func TestMain(m *testing.M) {
	flag.Parse()
	dir := fixture.Must(os.MkdirTemp("", "basintime-released-"))
	if program = cmp.Or(*record, os.Getenv("BASINTIME_PROGRAM")); program == "" {
		program = filepath.Join(dir, "basintime.exe") // the ending that Windows needs does no harm elsewhere
		build := exec.Command("go", "build", "-o", program, fixture.Repo("cmd/basintime"))
		if text, err := build.CombinedOutput(); err != nil {
			panic(string(text))
		}
	}
	code := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

func (r release) evidence(name string) string {
	return fixture.Repo("testdata/released/" + r.name + "/" + name)
}

// usersFolder is a new folder with the samples and all that the release stored. As in any copy, dates are new.
func (r release) usersFolder(t *testing.T) string {
	dir := t.TempDir()
	stored := fixture.Must(zip.OpenReader(r.evidence("stored.zip")))
	fixture.Must(0, errors.Join(os.CopyFS(dir, stored), stored.Close()))
	for _, name := range []string{"jacksboro.tif", "gauge.csv", "idf.csv", "ddf.csv"} {
		sample := fixture.Must(os.ReadFile(fixture.Repo("testdata/" + name)))
		fixture.Must(0, os.WriteFile(filepath.Join(dir, name), sample, 0o600))
	}
	return dir
}

type ending struct {
	stdout, stderr string
	code           int
}

// call runs a command line in a folder. The word DEFAULTS stands for the flag that asks for the release.
func (r release) call(dir, line string) ending {
	defaults := "--defaults " + r.name
	if *record != "" {
		defaults = ""
	}
	var stdout, stderr bytes.Buffer
	command := exec.Command(program, strings.Fields(strings.ReplaceAll(line, "DEFAULTS", defaults))...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		panic(err)
	}
	return ending{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// lines is a file of the evidence. When recording, it first becomes the lines that were found.
func (r release) lines(name string, found []string) []string {
	path := r.evidence(name)
	if *record != "" {
		fixture.Must(0, os.MkdirAll(filepath.Dir(path), 0o777))
		fixture.Must(0, os.WriteFile(path, []byte(strings.Join(found, "\n")+"\n"), 0o600))
	}
	return readLines(path)
}

func readLines(path string) []string {
	return strings.Split(strings.TrimSuffix(string(fixture.Must(os.ReadFile(path))), "\n"), "\n")
}
