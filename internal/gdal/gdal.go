// Package gdal wraps the few calls of GDAL's C API that basintime needs. It finds and loads the library when it is
// first needed, so building takes no C compiler. A dataset belongs to one goroutine at a time.
package gdal

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/ebitengine/purego"
)

// Whole rows of blocks are read and written once, so a large cache only costs memory.
const cacheBytes = 16 << 20

var (
	loaded       library
	quietHandler uintptr
	loadFailure  atomic.Pointer[error]
)

// start loads and sets up GDAL, once. Every way into this package passes through it.
var start = sync.OnceValue(func() error {
	var err error
	if loaded, err = load(); err != nil {
		loadFailure.Store(&err)
		return err
	}
	quietHandler = loaded.symbol("CPLQuietErrorHandler")
	useDataBeside(loaded.path)
	if c.GDALGetDriverCount() == 0 { // otherwise the program around us has set GDAL up, and its choices stand
		c.GDALSetCacheMax64(cacheBytes)
		c.GDALAllRegister()
	}
	if ownsProcess.Load() {
		setUpProcess()
	}
	return nil
})

// returnFreedMemory keeps the C library of Linux from holding on to what GDAL has freed, in a pool for each thread.
func returnFreedMemory() {
	const mmapThreshold, arenaMax = -3, -8 // of malloc.h
	if mallopt := loaded.symbol("mallopt"); mallopt != 0 && runtime.GOOS == "linux" {
		var set func(parameter, value int32) int32
		purego.RegisterFunc(&set, mallopt)
		set(mmapThreshold, 1<<20)
		set(arenaMax, 2)
	}
}

func setUpProcess() {
	returnFreedMemory()
	c.CPLSetErrorHandler(quietHandler)
	network := reach(isAllowed(""))
	for _, set := range []map[string]string{options, network.options()} {
		for name, value := range set {
			c.CPLSetConfigOption(name, value)
		}
	}
	if network == local {
		goOffline()
	}
}

// Missing is the reason why GDAL could not be loaded, or nil if it was loaded or never needed.
func Missing() error {
	if err := loadFailure.Load(); err != nil {
		return *err
	}
	return nil
}

// Version is the release of the GDAL library in use, or "not found".
func Version() string {
	if start() != nil {
		return "not found"
	}
	return loaded.release
}

// closeDataset flushes and closes. Before 3.7, GDAL reports a failed flush only through its error state.
func closeDataset(dataset handle) error {
	return call(func() bool {
		code := c.GDALClose(dataset)
		return noFailure() && (code == success || loaded.number < releaseNumber(3, 7))
	})
}

// setThreadOption sets an option for this thread, which must be locked, until the result is called.
func setThreadOption(name, value string) (unset func()) {
	c.CPLSetThreadLocalConfigOption(name, cString(value))
	return func() { c.CPLSetThreadLocalConfigOption(name, nil) }
}

func driver(name string) handle { return c.GDALGetDriverByName(name) }

// create makes a dataset within a call. A program that uses GDAL itself may have left a driver out.
func create(driverName, name string, cols, rows, bands, cellType int32, options []string) handle {
	if driver(driverName) == 0 {
		c.CPLErrorSetState(classFailure, appDefined, "GDAL's driver "+driverName+" is not registered")
		return 0
	}
	return c.GDALCreate(driver(driverName), name, cols, rows, bands, cellType, cList(options...))
}
