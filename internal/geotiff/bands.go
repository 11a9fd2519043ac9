package geotiff

import (
	"cmp"
	"fmt"

	"github.com/basintime/basintime/internal/gdal"
)

// WriteBands writes one file of several bands like this one. Fill gives each its values and description in turn,
// so that only one is in memory.
func (b Band[T]) WriteBands(path string, count int, fill func(index int, band *Band[T])) error {
	options, err := b.creationOptions()
	if err != nil {
		return err
	}
	options = append(options, "INTERLEAVE=BAND", "PHOTOMETRIC=MINISBLACK")
	file, err := gdal.CreateBands[T]("GTiff", path, b.frame(), count, options...)
	if err != nil {
		return fmt.Errorf("%w %s: %w", ErrWrite, path, err)
	}
	for index := 0; index < count && err == nil; index++ {
		fill(index, &b)
		file.UseBand(index)
		if index == 0 {
			err = b.describe(file, b.sums(b.Values))
		} else {
			err = b.label(file, b.sums(b.Values))
		}
		if err == nil {
			err = b.writeBlocks(file)
		}
	}
	if err = cmp.Or(err, file.Close()); err != nil {
		return fmt.Errorf("%w %s: %w", ErrWrite, path, err)
	}
	return nil
}
