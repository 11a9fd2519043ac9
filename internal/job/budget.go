package job

import "github.com/basintime/basintime/internal/terrain"

// Memory in bytes for each cell of a basin, measured and rounded up.
const (
	rasterBytes = 8  // for each of the user's rasters: its values, and the parameter that they give
	coverBytes  = 32 // more for land cover, which gives several parameters
	soilBytes   = 16 // more for curve numbers that vary, with their means
	floodBytes  = 40
	travelBytes = 36 // to keep the flow laws, and to make one more map from them
)

// Rasters counts the user's rasters that are laid on the terrain.
func (j *Job) Rasters() int64 {
	count := int64(len(j.Settings.Rasters()))
	if j.Design != nil && j.Design.VariesByCell() {
		count++
	}
	return count
}

// GroundBytes is the memory for each cell of a basin that the maps of its ground take.
func (j *Job) GroundBytes() int64 {
	bytes := rasterBytes * j.Rasters()
	if j.Settings.LandCover != "" {
		bytes += coverBytes
	}
	if j.Design != nil && j.Design.VariesByCell() {
		bytes += soilBytes
	}
	return bytes
}

// BasinBytes is the memory for each cell of a basin that Time needs.
func (j *Job) BasinBytes() int64 {
	bytes := terrain.BasinBytes + j.GroundBytes()
	if j.Settings.IDF != "" {
		bytes += floodBytes
	}
	return bytes
}
