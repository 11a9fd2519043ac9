//go:build integration

package integration

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/basintime/basintime/internal/fixture"
)

func TestThePythonAndROfTheManualGiveOneFormula(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(program)+":"+os.Getenv("PATH"))
	manual := read(fixture.Repo("docs/regional.md"))
	var printed []string
	for language, command := range map[string]string{"python": "/usr/bin/python3", "r": "Rscript"} {
		dir := t.TempDir()
		fixture.Must(0, os.Symlink(fixture.Repo("testdata"), filepath.Join(dir, "testdata")))
		lines := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(manual)[1]
		said := strings.Split(strings.TrimSpace(run(t, dir, command, fixture.File(t, "study."+language, lines))), "\n")
		printed = append(printed, said[len(said)-1])
	}
	if printed[0] != printed[1] ||
		!regexp.MustCompile(`^\d+ basins; median tc [\d.]+ h; beta0 0\.2\d$`).MatchString(printed[0]) {
		t.Errorf("they print %q", printed)
	}
}
