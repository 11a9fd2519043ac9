package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/table"
	"github.com/basintime/basintime/output"
)

// program is basintime, built as users build it, unless BASINTIME_PROGRAM names one.
var program string

var sample = fixture.Repo("testdata/jacksboro.tif")

const sampleOutlet = "-84.3225,36.5192"

func TestMain(m *testing.M) {
	dir := fixture.Must(os.MkdirTemp("", "basintime-test-"))
	fixture.Must(0, os.Setenv("BASINTIME_OFFLINE", "1"))
	if program = os.Getenv("BASINTIME_PROGRAM"); program == "" {
		program = filepath.Join(dir, "basintime")
		if runtime.GOOS == "windows" {
			program += ".exe"
		}
		if text, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
			panic(string(text))
		}
	}
	code := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

func call(arguments ...string) (stdout, stderr string, code int) {
	var out, complaints bytes.Buffer
	command := exec.Command(program, append([]string{"--quiet"}, arguments...)...)
	command.Stdout, command.Stderr = &out, &complaints
	if exit, failed := errors.AsType[*exec.ExitError](command.Run()); failed {
		code = exit.ExitCode()
	}
	if unknown := unknownAdvice(arguments, complaints.String()); unknown != "" {
		panic(fmt.Sprintf("%v advises %s, which it does not have:\n%s", arguments, unknown, complaints.String()))
	}
	return out.String(), complaints.String(), code
}

// result is a command's JSON, and the folder it wrote.
type result struct {
	dir  string
	json any
}

func (r result) path(name string) string { return filepath.Join(r.dir, name) }

// at follows a path such as basin.area_km2 or results.0.hours.
func (r result) at(path string) any {
	value := r.json
	for key := range strings.SplitSeq(path, ".") {
		var index int
		if list, isList := value.([]any); isList {
			fixture.Must(fmt.Sscan(key, &index))
			value = list[index]
		} else {
			value = value.(map[string]any)[key]
		}
	}
	return value
}

func (r result) number(path string) float64 { return r.at(path).(float64) }

func (r result) warns(code string) bool {
	return strings.Contains(fmt.Sprint(r.at("warnings")), "code:"+code+" ")
}

func (r result) text(name string) string { return string(fixture.Must(os.ReadFile(r.path(name)))) }

func (r result) table(name string) *table.Table {
	return fixture.Must(table.Open(r.path(name), table.Options{}, "id", "status", "time", "flow_m3s"))
}

func (r result) column(file, name string) []float64 {
	return fixture.Must(r.table(file).NamedNumbers(name))
}

// succeed runs a command into a new folder.
func succeed(t *testing.T, arguments ...string) result {
	t.Helper()
	return finish(t, 0, filepath.Join(t.TempDir(), "out"), arguments...)
}

func finish(t *testing.T, wantCode int, dir string, arguments ...string) result {
	t.Helper()
	if dir != "" {
		arguments = append(arguments, "-o", dir)
	}
	stdout, stderr, code := call(append(arguments, "--json")...)
	r := result{dir: dir}
	if err := json.Unmarshal([]byte(stdout), &r.json); code != wantCode || err != nil {
		t.Fatalf("%v: exit %d (%v)\n%s", arguments, code, err, stderr)
	}
	return r
}

// refuse requires an exit code, a short message with all the words, and no output.
func refuse(t *testing.T, wantCode int, words string, arguments ...string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	stdout, stderr, code := call(append(arguments, "-o", dir)...)
	for word := range strings.SplitSeq(words, "|") {
		if code != wantCode || stdout != "" || !strings.Contains(stderr, word) || strings.Count(stderr, "\n") > 2 {
			t.Errorf("%v: exit %d, want %d with %q\n%s", arguments, code, wantCode, word, stderr)
		}
	}
	if _, err := os.Stat(dir); err == nil {
		t.Errorf("%v left output behind", arguments)
	}
}

func save(t *testing.T, d *dem.DEM) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "raster.tif")
	fixture.Must(0, output.Raster[float32]{Grid: d.Grid, Values: d.Heights, Nodata: -9999}.WriteGeoTIFF(path))
	return path
}

func runSample(t *testing.T, more ...string) result {
	t.Helper()
	return succeed(t, append([]string{"run", sample, "--outlet", sampleOutlet}, more...)...)
}

func sameFiles(t *testing.T, a, b result, names ...string) {
	t.Helper()
	for _, name := range names {
		if a.text(name) != b.text(name) {
			t.Errorf("%s differs", name)
		}
	}
}
