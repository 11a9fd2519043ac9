package results

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// This file decides which files of a folder a command may replace.

// manifestName is the file that lists, by command, what basintime wrote in a folder.
const manifestName = ".basintime-files.json"

type manifest map[string][]string

func (t Target) manifest() manifest {
	owned := manifest{}
	if text, err := os.ReadFile(filepath.Join(t.Dir, manifestName)); err == nil {
		_ = json.Unmarshal(text, &owned) // a damaged list is as good as none
	}
	return owned
}

// Check tells before the work what Commit would refuse of a command whose JSON file is main.
func (t Target) Check(command, main string) error {
	_, err := t.outdated(command, main, []string{main})
	return err
}

// outdated lists the files that must give way to a command's fresh ones, or says why they may not.
func (t Target) outdated(command, main string, fresh []string) ([]string, error) {
	owned, ours := t.manifest(), map[string]bool{}
	for _, names := range owned {
		for _, name := range names {
			ours[fileKey(name)] = true
		}
	}
	// Results that were copied without their hidden list are still known by their JSON.
	areUnlisted := len(owned) == 0 && t.isOurJSON(main)

	leavesFolder := func(name string) bool { return !filepath.IsLocal(name) }
	outdated := slices.DeleteFunc(slices.Clone(owned[command]), leavesFolder)
	for _, name := range fresh {
		path := filepath.Join(t.Dir, name)
		if _, err := os.Lstat(path); err != nil {
			continue
		}
		isOurs := ours[fileKey(name)] || areUnlisted || strings.HasSuffix(name, ".aux.xml")
		if !isOurs || (name == main && t.isForeignJSON(main)) {
			return nil, fmt.Errorf("%s was not written by basintime and is in the way; move it, or choose another folder", path)
		}
		if !t.Overwrite {
			return nil, ErrEarlier(t.Dir)
		}
		outdated = append(outdated, name)
	}
	if input, found := t.inputAmong(outdated); found {
		return nil, fmt.Errorf("%s is an input of this command, and would be lost with the earlier results in %s; "+
			"copy it elsewhere, or choose another folder", input, t.Dir)
	}
	// What a GIS cached about an old file would be wrong for the new one.
	for _, name := range outdated {
		if strings.HasSuffix(name, ".tif") || strings.HasSuffix(name, ".gpkg") {
			outdated = append(outdated, name+".aux.xml", name+".ovr", name+"-wal", name+"-shm")
		}
	}
	return outdated, nil
}

// programOf is the program that a JSON file of the folder names as its writer.
func (t Target) programOf(name string) (program string, err error) {
	var heading struct{ Program string }
	text, err := os.ReadFile(filepath.Join(t.Dir, name))
	if err == nil {
		err = json.Unmarshal(text, &heading)
	}
	return heading.Program, err
}

func (t Target) isOurJSON(name string) bool {
	program, _ := t.programOf(name)
	return program == programName
}

// isForeignJSON is false for a damaged file, which the list may still vouch for.
func (t Target) isForeignJSON(name string) bool {
	program, err := t.programOf(name)
	return err == nil && program != programName
}

func (t Target) inputAmong(names []string) (input string, found bool) {
	var files []os.FileInfo
	for _, name := range names {
		if info, err := os.Lstat(filepath.Join(t.Dir, name)); err == nil {
			files = append(files, info)
		}
	}
	for _, input := range t.Inputs {
		info, err := os.Stat(input)
		if err == nil && slices.ContainsFunc(files, func(file os.FileInfo) bool { return os.SameFile(info, file) }) {
			return input, true
		}
	}
	return "", false
}

// Protect adds to the inputs, and refuses at once those that the command's earlier results would take with them.
func (f *Folder) Protect(inputs ...string) error {
	f.Inputs = append(slices.Clip(f.Inputs), inputs...)
	return f.Check(f.command, f.main)
}
