package results

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/basintime/basintime/internal/fixture"
)

func publish(dir string, overwrite bool, text string, names ...string) error {
	folder, err := Begin(Target{Dir: dir, Overwrite: overwrite}, "test", "main.json")
	if err != nil {
		return err
	}
	defer folder.Discard()
	for _, name := range names {
		fixture.Must(0, os.MkdirAll(filepath.Dir(folder.Path(name)), 0o777))
		fixture.Must(0, folder.WriteText(name, text))
	}
	return folder.Commit()
}

func contentsOf(dir string) map[string]string {
	contents := map[string]string{}
	for _, name := range fixture.Must(filesIn(dir)) {
		if name != manifestName {
			contents[name] = string(fixture.Must(os.ReadFile(filepath.Join(dir, name))))
		}
	}
	return contents
}

func TestOverwriteReplacesOnlyOurOwnFiles(t *testing.T) {
	dir := filepath.Dir(fixture.File(t, "notes.txt", "mine"))
	fixture.Must(0, publish(dir, false, "first", "main.json", "a.tif", "sub/old.csv"))
	fixture.Must(0, os.WriteFile(filepath.Join(dir, "a.tif.aux.xml"), []byte("cached by a GIS"), 0o600))
	before := contentsOf(dir)
	for want, err := range map[string]error{
		"--overwrite":              publish(dir, false, "second", "main.json"),
		"not written by basintime": publish(dir, true, "second", "main.json", "notes.txt"),
		"cannot move":              publish(dir, true, "second", "main.json", "notes.txt/inside"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if diff := cmp.Diff(before, contentsOf(dir)); diff != "" {
		t.Errorf("refused and failed commits changed the folder: %s", diff)
	}
	fixture.Must(0, publish(dir, true, "second", "main.json", "a.tif"))
	want := map[string]string{"notes.txt": "mine", "main.json": "second", "a.tif": "second"}
	if diff := cmp.Diff(want, contentsOf(dir)); diff != "" {
		t.Error(diff)
	}
}

func TestDiscardLeavesNoNewFolder(t *testing.T) {
	parent := t.TempDir()
	folder := fixture.Must(Begin(Target{Dir: filepath.Join(parent, "new", "out")}, "test", "main.json"))
	fixture.Must(0, folder.WriteText("main.json", "half"))
	folder.Discard()
	if left := fixture.Must(os.ReadDir(parent)); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
