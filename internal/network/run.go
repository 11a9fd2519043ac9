package network

import (
	"errors"

	"github.com/basintime/basintime/internal/memory"
	"github.com/basintime/basintime/internal/results"
	"github.com/basintime/basintime/internal/terrain"
	"github.com/basintime/basintime/internal/tiled"
)

// Run computes the network that the settings ask for, and writes its folder whole or not at all.
// What does not fit in memory is done in pieces, with scratch files in the folder.
func Run(s Settings, target results.Target, progress *results.Progress) (*Summary, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	folder, err := tiled.BeginFolder(target, s.Resume, "network", SummaryFile)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	n, err := open(s)
	if err == nil {
		err = folder.Protect(n.Files()...)
	}
	if err != nil {
		return nil, err
	}
	memory.Confine(n.job.Site.MemoryLimit)
	if tiled.Interrupted(target.Dir) {
		return &n.Summary, n.inPieces(folder, usualPieces, progress, nil)
	}
	err = n.inMemory(progress)
	if _, isTooLarge := errors.AsType[terrain.TooLarge](err); isTooLarge {
		memory.Release(n.job.Site.Grid.Cells())
		return &n.Summary, n.inPieces(folder, usualPieces, progress, err)
	} else if err != nil {
		return nil, err
	}
	memory.Release(n.DEM.Cols * n.DEM.Rows)
	progress.Stage(85, "writing results")
	if err := n.Write(folder); err != nil {
		return nil, err
	}
	return &n.Summary, folder.Commit()
}
