package batch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/basintime/basintime/internal/results"
)

// Slurm says how to submit a batch.
type Slurm struct {
	Shards    int
	Options   []string // for sbatch
	Arguments []string // that repeat the batch, without --shard
}

// Submission is the result of --slurm.
type Submission struct {
	results.Heading
	Shards   int      `json:"shards"`
	ArrayJob string   `json:"array_job"`
	MergeJob string   `json:"merge_job"`
	Logs     string   `json:"logs"`
	Settings Settings `json:"settings"`
}

// Unfinished marks a result whose files come later.
func (*Submission) Unfinished() {}

// Text implements results.Result.
func (s *Submission) Text() string {
	return fmt.Sprintf("Submitted %d shards as job %s, and their merge as job %s. Scripts and logs are in %s\n",
		s.Shards, s.ArrayJob, s.MergeJob, s.Logs)
}

// Submit queues a job array of shards, and a merge that runs when they have all ended.
func Submit(r Request, slurm Slurm) (results.Result, error) {
	var c results.Checks
	c.That(r.Shard.IsWhole(), "--slurm makes the shards itself; drop --shard")
	c.Positive("shards", float64(slurm.Shards))
	if c.Err != nil {
		return nil, c.Err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return nil, errors.New("sbatch is not on the PATH; " +
			"submit from a Slurm login node, or use --shard I/N with another scheduler")
	}
	target, release, err := r.Target.Hold(true) // with the shards, which may start at once
	if err != nil {
		return nil, err
	}
	defer release()
	r.Target = target
	w, err := prepare(&r)
	if err != nil {
		return nil, err
	}
	if w.state.Merged {
		return WriteFolder([]*State{w.state}, r.Target, nil)
	}
	w.state.Shards = slurm.Shards
	if len(w.outlets) > 0 {
		w.state.Shards, w.state.Ranks = min(slurm.Shards, len(w.outlets)), spatialRanks(w.outlets)
	}
	program, programErr := os.Executable()
	here, hereErr := os.Getwd()
	out, outErr := filepath.Abs(r.Target.Dir)
	s := &Submission{Heading: results.NewHeading("batch"), Shards: w.state.Shards, Settings: r.Settings}
	s.Logs = filepath.Join(out, "slurm")
	if err := cmp.Or(programErr, hereErr, outErr, w.state.SavePlan(), os.MkdirAll(s.Logs, 0o777)); err != nil {
		return nil, err
	}
	start := "#!/bin/sh\ncd " + quote(here) + " || exit 1\nexec " + quote(program)
	thisShard := fmt.Sprintf(`"$SLURM_ARRAY_TASK_ID/%d"`, s.Shards)
	options, throttle := withoutArray(slurm.Options)
	shards := script{name: "shard", log: "shard-%a.log", options: []string{fmt.Sprint("--array=1-", s.Shards, throttle)}}
	shards.text = fmt.Sprintf("%s batch --resume --shard %s %s\n", start, thisShard, quote(slurm.Arguments...))
	array, err := shards.submit(s.Logs, options)
	s.ArrayJob = array.id
	if err != nil {
		return nil, errors.Join(err, w.state.DiscardIfEmpty())
	}
	// After any end, not only success: the merge is what names the shards that are missing.
	merge := script{name: "merge", log: "merge.log", options: []string{"--dependency=afterany:" + array.id}}
	if array.cluster != "" {
		merge.options = append(merge.options, "--clusters="+array.cluster)
	}
	merge.text = start + " merge " + quote(out) + "\n"
	merging, err := merge.submit(s.Logs, options)
	s.MergeJob = merging.id
	if err != nil {
		return nil, fmt.Errorf("the shards are queued as job %s, but not their merge (%w); "+
			"run `basintime merge` when they end", s.ArrayJob, err)
	}
	return s, nil
}
