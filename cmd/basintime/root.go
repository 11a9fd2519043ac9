package main

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/public"
	"github.com/basintime/basintime/internal/release"
	"github.com/basintime/basintime/internal/report"
	"github.com/basintime/basintime/internal/results"
)

// app holds what all commands share.
type app struct {
	target      results.Target
	json, quiet bool
	threads     int
	defaults    release.Name
	progress    *results.Progress
	started     bool // the command line was understood
	shortHelp   bool
}

func (a *app) rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "basintime",
		Short: "How fast a river basin responds to rain",
		Long: "basintime derives flow paths, travel times, isochrones and the time of concentration\n" +
			"from a DEM, turns design rain into floods, and compares them with published formulas and gauges.",
		Example:       "  basintime run testdata/jacksboro.tif -o largest",
		Version:       results.Version,
		SilenceErrors: true, SilenceUsage: true, DisableAutoGenTag: true,
	}
	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress")
	flags.IntVar(&a.threads, "threads", 0, "use `N` cores, which never changes a result (default: all)")
	flags.Var(&a.defaults, "defaults", "take the model and defaults of a `RELEASE`: "+release.Names())
	root.AddCommand(
		a.runCommand(), a.networkCommand(), a.routeCommand(), a.batchCommand(), a.mergeCommand(),
		a.fitCommand(), a.predictCommand(), a.formulasCommand(), a.planeCommand(),
		a.observeCommand(), a.hydrographCommand(), a.calibrateCommand(),
		a.landCoverCommand(), a.doctorCommand(), manCommand(),
	)
	a.groupHelp(root)
	showGDALInVersion(root)
	return root
}

// does makes a command's RunE from its work, and prints the result and its warnings.
func (a *app) does(work func(arguments []string) (results.Result, error)) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, arguments []string) error {
		if a.threads < 0 || (a.threads == 0 && command.Flags().Changed("threads")) {
			return fmt.Errorf("--threads must be at least 1, not %d", a.threads)
		}
		if err := checkNeeds(command.Flags()); err != nil {
			return err
		}
		a.started, a.target.Inputs = true, filesNamed(command.Flags(), arguments)
		memory.BeFrugal()
		if a.threads > 0 {
			const mostThreads = 1024
			runtime.GOMAXPROCS(min(a.threads, mostThreads))
		}
		if !a.quiet {
			a.progress = results.NewProgress(os.Stderr)
			public.ShowProgress(func(doing string) { a.progress.Stage(0, doing) })
		}
		result, err := work(arguments)
		a.progress.Clear()
		if err != nil {
			return err
		}
		return a.print(result)
	}
}

func (a *app) print(result results.Result) error {
	for _, warning := range result.Doubts() {
		fmt.Fprintln(os.Stderr, "warning:", report.Printable(warning.Message))
	}
	if err := a.show(result); err != nil {
		return err
	}
	if partial, isBatch := result.(interface{ Failures() int }); isBatch && partial.Failures() > 0 {
		return errSomeFailed
	}
	return nil
}

func (a *app) show(result results.Result) error {
	if marshaler, encodesItself := result.(json.Marshaler); a.json && encodesItself {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(marshaler)
	} else if a.json {
		return results.WriteJSON(os.Stdout, result)
	}
	text := result.Text()
	if _, comesLater := result.(interface{ Unfinished() }); a.target.Dir != "" && !comesLater {
		text += "Results are in " + a.target.Dir + "\n"
	}
	_, err := os.Stdout.WriteString(text)
	return err
}

// needsOne requires exactly one argument, and says what it is.
func needsOne(what string) cobra.PositionalArgs {
	return cobra.MatchAll(needs(what), cobra.MaximumNArgs(1))
}

// needs requires at least one argument, and says what it is.
func needs(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, arguments []string) error {
		if len(arguments) == 0 {
			return fmt.Errorf("give %s", what)
		}
		return nil
	}
}
