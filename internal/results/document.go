// Package results gives every command the same output folder, JSON heading, warnings and progress.
package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/basintime/basintime/internal/warn"
)

// FormatVersion is the version of every JSON that basintime writes.
const FormatVersion = 1

// Version is the program's release.
const Version = "1.3.0"

const programName = "basintime"

// Heading opens every JSON.
type Heading struct {
	FormatVersion int       `json:"format_version"`
	Program       string    `json:"program"`
	Version       string    `json:"version"`
	Command       string    `json:"command"`
	Warnings      warn.List `json:"warnings"`
}

// NewHeading starts the JSON of a command.
func NewHeading(command string) Heading {
	return Heading{FormatVersion: FormatVersion, Program: programName, Version: Version, Command: command}
}

// Doubts implements Result.
func (h Heading) Doubts() warn.List { return h.Warnings }

// Result is what a command returns: a struct that embeds Heading, and its short form for people.
type Result interface {
	Doubts() warn.List
	Text() string
}

// ReadJSON loads what the named command wrote.
func ReadJSON(path, command string, into any) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: no such file; it is written by `basintime %s`", path, command)
	} else if err != nil {
		return err
	}
	var heading Heading
	if err = json.Unmarshal(text, &heading); err == nil && heading.FormatVersion > FormatVersion {
		return fmt.Errorf("%s: format %d is from a later release; upgrade basintime", path, heading.FormatVersion)
	}
	if err == nil {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		return fmt.Errorf("%s: damaged, or not written by `basintime %s`: %w", path, command, err)
	}
	return nil
}

// UsageError is a fault in the command line, as opposed to one in the data.
type UsageError struct{ error }

// Usage makes a UsageError.
func Usage(format string, values ...any) error { return UsageError{fmt.Errorf(format, values...)} }
