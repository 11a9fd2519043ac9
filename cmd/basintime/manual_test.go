package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/published"
	"github.com/basintime/basintime/internal/warn"
)

// shell runs a script in a new folder that has the samples, with the program on the PATH.
func shell(t *testing.T, script string) {
	t.Helper()
	command := exec.Command("sh", "-ec", script)
	command.Dir, command.Env = t.TempDir(), append(os.Environ(), "PATH="+filepath.Dir(program)+":"+os.Getenv("PATH"))
	fixture.Must(0, os.Symlink(fixture.Repo("testdata"), filepath.Join(command.Dir, "testdata")))
	if text, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s\n%s", err, script, text[max(0, len(text)-600):])
	}
}

func TestEachCommandsExampleWorks(t *testing.T) {
	t.Parallel()
	root := commands()
	for _, command := range append(root.Commands(), root) {
		if !command.Hidden {
			if !strings.Contains(command.Example, "basintime ") {
				t.Errorf("%s has no example", command.Name())
			}
			t.Run(command.Name(), func(t *testing.T) {
				t.Parallel()
				shell(t, command.Example)
			})
		}
	}
}

func manualPages() []string {
	return append(fixture.Must(filepath.Glob(fixture.Repo("docs/*.md"))), fixture.Repo("README.md"))
}

// The sh blocks of a page are run in order, except those that call make.
func TestCommandsInTheManualWork(t *testing.T) {
	t.Parallel()
	blocks, ran := regexp.MustCompile("(?s)```sh\n(.*?)```"), 0
	for _, page := range manualPages() {
		script := ""
		for _, block := range blocks.FindAllStringSubmatch(string(fixture.Must(os.ReadFile(page))), -1) {
			if !strings.Contains(block[1], "make ") {
				script, ran = script+strings.ReplaceAll(block[1], "bin/basintime", "basintime"), ran+1
			}
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			shell(t, script)
		})
	}
	if ran < 10 {
		t.Errorf("only %d blocks were found", ran)
	}
}

func TestManualNamesOnlyRealFlagsAndPages(t *testing.T) {
	t.Parallel()
	help := "--help --version --json --quiet --threads --defaults "
	help += "--mem --time --partition --released " // of sbatch and scripts/bench
	for _, command := range commands().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) { help += "--" + flag.Name + " " })
	}
	for _, page := range manualPages() {
		text := string(fixture.Must(os.ReadFile(page)))
		for _, name := range regexp.MustCompile("[ `](--[a-z][a-z0-9-]+)").FindAllStringSubmatch(text, -1) {
			if !strings.Contains(help+" ", name[1]+" ") {
				t.Errorf("%s: no command has %s", filepath.Base(page), name[1])
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^)#:]+)[)#]`).FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(page), err)
			}
		}
	}
}

func TestShortHelpShowsTheUsualFlagsAndLongHelpAll(t *testing.T) {
	t.Parallel()
	help := func(flag string) string { return string(fixture.Must(exec.Command(program, "run", flag).Output())) }
	short, long := help("-h"), help("--help")
	for _, want := range []string{"--outlet ", "--idf ", "basintime run testdata/", "run --help"} {
		if !strings.Contains(short, want) {
			t.Errorf("-h lacks %q", want)
		}
	}
	for _, rare := range []string{"--soil-porosity", "--threads"} {
		if strings.Contains(short, rare) || !strings.Contains(long, rare) {
			t.Errorf("%s belongs under --help alone", rare)
		}
	}
}

var update = flag.Bool("update", false, "rewrite the generated pages of the manual")

func TestGeneratedPagesAreCurrent(t *testing.T) {
	t.Parallel()
	for page, want := range map[string]string{
		"docs/catalogue.md": fixture.Must(published.List("")).Markdown(), "docs/warnings.md": warn.Manual(),
	} {
		if *update {
			fixture.Must(0, os.WriteFile(fixture.Repo(page), []byte(want), 0o600))
		}
		if string(fixture.Must(os.ReadFile(fixture.Repo(page)))) != want {
			t.Errorf("%s is out of date; run make docs", page)
		}
	}
}
