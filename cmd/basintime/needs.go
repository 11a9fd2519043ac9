package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/basintime/basintime/internal/features"
)

const needsKey = "needs"

// needs says that a flag acts only together with one of some others.
func (f flags) needs(name string, others ...string) { _ = f.SetAnnotation(name, needsKey, others) }

// checkNeeds refuses a flag that would not act. A job that is resumed keeps the flags that it was begun with.
func checkNeeds(given *pflag.FlagSet) (err error) {
	if given.Changed("resume") {
		return nil
	}
	given.Visit(func(flag *pflag.Flag) {
		others, hasNeeds := flag.Annotations[needsKey]
		switch {
		case !hasNeeds || slices.ContainsFunc(others, given.Changed):
		case len(others) == 0:
			err = fmt.Errorf("--%s would not be used by this command; it is for run and batch", flag.Name)
		default:
			err = fmt.Errorf("--%s would not be used; it goes with --%s", flag.Name, strings.Join(others, " or --"))
		}
	})
	return err
}

// filesNamed lists the files on a command line, so that the command's results never replace one.
func filesNamed(given *pflag.FlagSet, arguments []string) []string {
	names := slices.Clone(arguments)
	given.Visit(func(flag *pflag.Flag) {
		if list, isList := flag.Value.(pflag.SliceValue); isList {
			names = append(names, list.GetSlice()...)
		} else {
			names = append(names, flag.Value.String())
		}
	})
	return features.FilesNamed(names...)
}
