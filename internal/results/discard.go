package results

import (
	"os"
	"path/filepath"
	"strings"
)

const stagePrefix = ".basintime-tmp-"

// Discard removes whatever was not committed, and lets go of the folder.
func (f *Folder) Discard() {
	moving.Lock()
	f.removeStage()
	moving.Unlock()
	f.release()
}

func (f *Folder) removeStage() {
	delete(open, f)
	if stage := f.stage; stage != "" {
		// Renaming first keeps writers that are still running from adding files.
		if os.Rename(stage, stage+"-gone") == nil {
			stage += "-gone"
		}
		_ = os.RemoveAll(stage) // on Windows its files may still be open, and are then left for sweep
	}
}

// sweep removes the stages that earlier processes left in a folder.
func sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), stagePrefix) {
			_ = os.RemoveAll(filepath.Join(dir, entry.Name()))
		}
	}
}

// Interrupt discards every open folder and blocks all later commits. The process must then exit.
func Interrupt() {
	moving.Lock()
	for f := range open {
		f.removeStage()
	}
	for h := range holds {
		h.release()
	}
}
