package batch

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// script is a job for Slurm.
type script struct {
	name, text string
	log        string   // a file name, in which Slurm fills in patterns
	options    []string // for sbatch; the user's cannot override them
}

// queued is one that Slurm has queued. Its id is unique only in its cluster, which is named where there are several.
type queued struct{ id, cluster string }

// parsableAnswer is the line of sbatch --parsable, which may follow a site's banner.
var parsableAnswer = regexp.MustCompile(`(?m)^\s*(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?\s*$`)

// submit saves the script in a folder, to be run again by hand if need be, and queues it.
// Options never go through a shell.
func (s script) submit(folder string, userOptions []string) (queued, error) {
	path := filepath.Join(folder, s.name+".sh")
	if err := os.WriteFile(path, []byte(s.text), 0o777); err != nil {
		return queued{}, err
	}
	options := []string{
		"--parsable", "--job-name=basintime-" + s.name, "--open-mode=append", "--output=" + s.logIn(folder),
	}
	command := exec.Command("sbatch", slices.Concat(options, userOptions, s.options, []string{path})...)
	var complaint strings.Builder
	command.Stderr = &complaint
	answer, err := command.Output()
	lines := parsableAnswer.FindAllStringSubmatch(string(answer), -1)
	if err != nil || lines == nil {
		reason := cmp.Or(strings.TrimSpace(complaint.String()), strings.TrimSpace(string(answer)), fmt.Sprint(err))
		return queued{}, fmt.Errorf("sbatch did not take the job: %s", reason)
	}
	last := lines[len(lines)-1]
	return queued{last[1], last[2]}, nil
}

var arrayOption = regexp.MustCompile(`^(?:--array=?|-a)\s*[\d,:-]*(%\d+)?$`)

// withoutArray takes the user's --array out of the options, and gives its limit on the shards that run at once.
func withoutArray(options []string) (others []string, throttle string) {
	for i := 0; i < len(options); i++ {
		option := options[i]
		if (option == "--array" || option == "-a") && i+1 < len(options) {
			option, i = option+options[i+1], i+1
		}
		if match := arrayOption.FindStringSubmatch(option); match != nil {
			throttle = match[1]
		} else {
			others = append(others, option)
		}
	}
	return others, throttle
}

func (s script) logIn(folder string) string {
	if strings.Contains(folder, `\`) { // Slurm drops backslashes from the name, and then fills in no pattern
		return filepath.Join(strings.ReplaceAll(folder, `\`, `\\`), s.name+".log")
	}
	return filepath.Join(strings.ReplaceAll(folder, "%", "%%"), s.log)
}

// quote makes each word plain text to a POSIX shell.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
