package memory

import (
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

var frugal atomic.Bool

// BeFrugal lets Release tune the collector of the whole process, which a program may do but a library may not.
func BeFrugal() { frugal.Store(true) }

// Release hands back the arrays of a finished stage, if the grid is large enough to matter.
func Release(cells int) {
	if cells <= 1<<24 {
		if cells > 1<<21 && frugal.Load() {
			runtime.GC() // so that the next stage reuses their pages, which is cheaper than fresh ones
		}
		return
	}
	if frugal.Load() {
		// There are next to no pointers to follow, so collect when the heap has grown by a twentieth, not doubled.
		debug.SetGCPercent(5)
	}
	debug.FreeOSMemory()
}

// Foreign is the memory in bytes that GDAL and the program's own code take, outside the collector's reach.
const Foreign = 96 << 20

// Confine has the collector keep the whole process under a limit in bytes, as far as the live arrays allow.
// Each thread has buffers of its own, here and in GDAL, so a low limit also lowers their number.
func Confine(limit int64) {
	const leastHeap, perThread = 32 << 20, 48 << 20
	if !frugal.Load() {
		return
	}
	heap := max(leastHeap, limit-Foreign)
	debug.SetMemoryLimit(heap / 20 * 19)
	if threads := max(2, heap/perThread); threads < int64(runtime.GOMAXPROCS(0)) {
		runtime.GOMAXPROCS(int(threads))
	}
}
