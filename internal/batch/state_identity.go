package batch

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/basintime/basintime/internal/features"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/timing"
)

// Identity is the settings and a digest of each input. Results may be pooled only if it is the same.
type Identity map[string]string

// NewIdentity describes a batch by its settings and the files of its DEMs.
func NewIdentity(s Settings, demFiles []string) Identity {
	id := Identity{}
	id.setSettings(s)
	names := slices.Concat(demFiles, s.inputFiles())
	infos, total := map[string]os.FileInfo{}, int64(0)
	for _, name := range names {
		for _, file := range features.FilesBehind(name) {
			if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() && infos[file] == nil {
				infos[file], total = info, total+info.Size()
			}
		}
	}
	const mostToHash = 2 << 30 // beyond this, reading everything in every shard would cost more than the work
	for file, info := range infos {
		id["file "+file] = fmt.Sprint(info.Size(), " ", info.ModTime().UnixNano())
		if total <= mostToHash {
			id["file "+file] = digest(file)
		}
	}
	return id
}

// setSettings describes the settings as they are used, so that it does not matter which release stored them,
// or whether a default was spelled out.
func (id Identity) setSettings(s Settings) {
	maps.DeleteFunc(id, func(name, _ string) bool { return strings.HasPrefix(name, "setting ") })
	// Only the files tell whether they give an n, and they have their own digests.
	_, s.TimingSettings, _ = timing.Resolve(s.TimingSettings, timing.Facts{}, s.Defaults.Release().Model)
	for _, field := range results.FieldsOf(s) {
		if text, _ := json.Marshal(field.Value); !slices.Contains([]string{"null", `""`, "[]"}, string(text)) {
			id["setting "+field.Name] = string(text)
		}
	}
}

func digest(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "unreadable"
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, _ = io.Copy(sum, file) // a short read gives another digest, which is the safe side
	return fmt.Sprintf("%x", sum.Sum(nil))
}

func (id Identity) key() string {
	text, _ := json.Marshal(id)
	return fmt.Sprintf("%x", sha256.Sum256(text))[:16]
}

// Changes names what differs.
func (id Identity) Changes(other Identity) []string {
	var names []string
	for _, name := range slices.Concat(slices.Collect(maps.Keys(id)), slices.Collect(maps.Keys(other))) {
		if id[name] != other[name] {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
