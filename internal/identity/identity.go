// Package identity tells whether a job that is to go on still has the settings and inputs that it began with.
package identity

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
)

// Identity has an entry for each setting and each input. Work may be pooled only if all are the same.
type Identity map[string]string

// Of describes a job by a struct of its settings, and by the names of what it reads.
func Of(settings any, inputs []string) Identity {
	id := Identity{}
	id.SetSettings(settings)
	infos, total := map[string]os.FileInfo{}, int64(0)
	for _, name := range inputs {
		for _, file := range features.FilesBehind(name) {
			if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() && infos[file] == nil {
				infos[file], total = info, total+info.Size()
			}
		}
	}
	const mostToHash = 2 << 30 // beyond this, reading everything in every shard would cost more than the work
	for file, info := range infos {
		if total <= mostToHash {
			id["file "+file] = digest(file)
		} else {
			id["file "+file] = fmt.Sprint(info.Size(), " ", info.ModTime().UnixNano())
		}
	}
	return id
}

// SetSettings replaces the entries of the settings. An empty one has none, so a later release may add more.
func (id Identity) SetSettings(settings any) {
	maps.DeleteFunc(id, func(name, _ string) bool { return strings.HasPrefix(name, "setting ") })
	for _, field := range results.FieldsOf(settings) {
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

// Key is a short name for the identity.
func (id Identity) Key() string {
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
