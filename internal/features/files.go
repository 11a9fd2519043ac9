package features

import (
	"os"
	"path/filepath"
	"strings"
)

// FilesBehind finds the files on disk that a name stands for: an archive, the parts of a shapefile, a folder's files.
func FilesBehind(name string) []string {
	name = FilePart(name)
	virtual, isVirtual := strings.CutPrefix(name, "/vsi")
	if _, inner, hasPath := strings.Cut(virtual, "/"); isVirtual && hasPath {
		for name = inner; filepath.Dir(name) != name; name = filepath.Dir(name) {
			if _, err := os.Stat(name); err == nil {
				break
			}
		}
		return []string{name}
	}
	if stem, isShapefile := strings.CutSuffix(name, ".shp"); isShapefile {
		return []string{name, stem + ".dbf", stem + ".prj"}
	}
	files, _ := filepath.Glob(name)
	entries, _ := os.ReadDir(name)
	for _, entry := range entries {
		files = append(files, filepath.Join(name, entry.Name()))
	}
	return append(files, name)
}

// FilesNamed is FilesBehind for several names, less the files of any folder, of which a command reads only some.
func FilesNamed(names ...string) (files []string) {
	for _, name := range names {
		if info, err := os.Stat(name); err != nil || !info.IsDir() {
			files = append(files, FilesBehind(name)...)
		}
	}
	return files
}
