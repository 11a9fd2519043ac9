package tiled

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"sync"
	"unsafe"

	"github.com/basintime/basintime/dem"
	"github.com/basintime/basintime/internal/d8"
	"github.com/basintime/basintime/internal/grids"
)

// Layer is a raster in scratch files, one for each tile. A file holds the tile row by row, and then its western and
// its eastern columns once more, so that a neighbour reads its margin in one piece.
type Layer[T any] struct {
	job     *Job
	name    string
	outside T // the value beyond the grid
	// A sparse layer lacks the tiles in which it equals the layer under it, or else the value outside.
	isSparse bool
	under    *Layer[T]
}

// bandCols is the number of columns that are repeated at each side.
const bandCols = 32

var missing = float32(math.NaN())

func (j *Job) heightLayer(name string) *Layer[float32] {
	return &Layer[float32]{job: j, name: name, outside: missing}
}

func (j *Job) directionLayer(name string) *Layer[d8.Direction] {
	return &Layer[d8.Direction]{job: j, name: name, outside: d8.NoData}
}

// overlay is a layer that equals this one in the tiles that are not written.
func (l *Layer[T]) overlay(name string) *Layer[T] {
	return &Layer[T]{job: l.job, name: name, outside: l.outside, isSparse: true, under: l}
}

// piece is a rectangle of cells in a tile's file, from its so-manyth value on.
type piece struct {
	dem.Window
	first int
}

func piecesOf(t Tile) (whole, west, east piece) {
	cols := min(bandCols, t.Cols)
	west = piece{dem.Window{Col: t.Col, Row: t.Row, Cols: cols, Rows: t.Rows}, grids.Cells(t.Window)}
	east = piece{west.Window, west.first + grids.Cells(west.Window)}
	east.Col += t.Cols - cols
	return piece{t.Window, 0}, west, east
}

// Read gives the values in a window, which may reach beyond the grid.
func (l *Layer[T]) Read(w dem.Window) ([]T, error) { return l.readPart(w, w) }

// readPart gives a window that has the value outside in all but a part.
func (l *Layer[T]) readPart(w, part dem.Window) ([]T, error) {
	values := make([]T, grids.Cells(w))
	part = part.Intersect(l.job.Grid.Whole())
	for row := w.Row; row < w.Row+w.Rows; row++ {
		line := values[indexIn(w, w.Col, row):][:w.Cols]
		if holds(part, part.Col, row) {
			fill(line[:part.Col-w.Col], l.outside)
			line = line[part.Col-w.Col+part.Cols:]
		}
		fill(line, l.outside)
	}
	for t := range l.job.meeting(part) {
		if err := l.readTile(t, part.Intersect(t.Window), values, w); err != nil {
			return nil, scratchError(err)
		}
	}
	return values, nil
}

func fill[T any](values []T, value T) {
	for i := range values {
		values[i] = value
	}
}

func (l *Layer[T]) readTile(t Tile, part dem.Window, values []T, w dem.Window) error {
	file, err := os.Open(l.job.path(l.name, t.Number))
	switch isAbsent := l.isSparse && errors.Is(err, fs.ErrNotExist); {
	case isAbsent && l.under != nil:
		return l.under.readTile(t, part, values, w)
	case isAbsent:
		for row := part.Row; row < part.Row+part.Rows; row++ {
			fill(values[indexIn(w, part.Col, row):][:part.Cols], l.outside)
		}
		return nil
	case err != nil:
		return err
	}
	defer func() { _ = file.Close() }()
	from, west, east := piecesOf(t)
	for _, band := range [2]piece{west, east} {
		if band.Union(part) == band.Window {
			from = band
		}
	}
	return inChunks(from, part, func(chunk []T, rows dem.Window, offset int64) error {
		_, err := file.ReadAt(bytesOf(chunk), offset)
		for row := rows.Row; row < rows.Row+rows.Rows; row++ {
			copy(values[indexIn(w, part.Col, row):][:part.Cols], chunk[indexIn(rows, part.Col, row):])
		}
		return err
	})
}

// Write stores the rows of a tile that lie in a window of values. The window must span the tile's columns.
func (l *Layer[T]) Write(t Tile, values []T, w dem.Window) error {
	file, err := os.OpenFile(l.job.path(l.name, t.Number), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return scratchError(err)
	}
	whole, west, east := piecesOf(t)
	for _, to := range [3]piece{whole, west, east} {
		err = errors.Join(err, inChunks(to, to.Intersect(w), func(chunk []T, rows dem.Window, offset int64) error {
			for row := rows.Row; row < rows.Row+rows.Rows; row++ {
				copy(chunk[indexIn(rows, rows.Col, row):][:rows.Cols], values[indexIn(w, rows.Col, row):])
			}
			_, err := file.WriteAt(bytesOf(chunk), offset)
			return err
		}))
		if err != nil {
			break
		}
	}
	return scratchError(errors.Join(err, file.Close()))
}

// chunkBytes stay in the CPU's cache between the file and the window, and hold a row of the largest tile.
const chunkBytes = 256 << 10

var chunks = sync.Pool{New: func() any { return new([chunkBytes / 8]uint64) }}

// inChunks passes over the rows of a piece that a part has, with a buffer for a few whole rows at a time.
func inChunks[T any](p piece, part dem.Window, transfer func(chunk []T, rows dem.Window, offset int64) error) error {
	buffer, _ := chunks.Get().(*[chunkBytes / 8]uint64)
	defer chunks.Put(buffer)
	size := int(unsafe.Sizeof(*new(T)))
	count := chunkBytes / size / p.Cols
	for row := part.Row; row < part.Row+part.Rows; row += count {
		rows := dem.Window{Col: p.Col, Row: row, Cols: p.Cols, Rows: min(count, part.Row+part.Rows-row)}
		chunk := unsafe.Slice((*T)(unsafe.Pointer(buffer)), grids.Cells(rows))
		if err := transfer(chunk, rows, int64(size*(p.first+indexIn(p.Window, p.Col, row)))); err != nil {
			return err
		}
	}
	return nil
}

// bytesOf views values that hold no pointers.
func bytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(*new(T))))
}
