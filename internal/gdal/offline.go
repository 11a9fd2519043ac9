package gdal

import (
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

var (
	localFileSystems = strings.Fields(`/vsimem/ /vsizip/ /vsigzip/ /vsitar/ /vsi7z/ /vsirar/ /vsisubfile/ /vsisparse/
		/vsistdin/ /vsistdin? /vsistdout/ /vsistdout_redirect/`)
	networkDrivers = strings.Fields(`HTTP WMS WMTS WCS WFS OAPIF OGCAPI CSW DAAS EEDA EEDAI PLMOSAIC PLSCENES NGW
		STACIT STACTA PostGISRaster PostgreSQL MySQL MSSQLSpatial ODBC PGeo OCI GeoRaster HANA MongoDBv3 Elasticsearch
		Carto AmigoCloud CouchDB Cloudant DODS OGR_DODS OGR_OGDI ADBC TileDB JPIPKAK GPSBabel GMLAS`)
	networkPrefixes = strings.Fields(`PG MSSQL ES GEOR CartoDB IIP AGS PLScenes MongoDB gltp jpip jpips`)
)

// fileCallbacks is the start of VSIFilesystemPluginCallbacksStruct, which grows only at its end.
type fileCallbacks struct {
	_, stat, _, _, _, _, readDir, open uintptr
	tell, seek, read, _, _, eof        uintptr
	_, _, _, close                     uintptr
}

// installFileSystem puts callbacks in charge of the names with a prefix. GDAL may keep both, so they are never freed.
func installFileSystem(prefix string, callbacks fileCallbacks) {
	whole := c.VSIAllocFilesystemPluginCallbacksStruct()
	*whole = callbacks
	c.VSIInstallPluginHandler(c.VSIStrdup(prefix), whole)
}

// failed is C's -1. Windows wants every callback to return a uintptr.
const failed = ^uintptr(0)

// libcurl gives up before connecting when the proxy's scheme is unknown.
const noRoute = "offline://basintime-reaches-the-network-only-for-a-URL-given-as-an-argument"

// localOptions keep GDAL's own client off the network. A thread of GDAL's would not inherit them from ours.
var localOptions = map[string]string{
	"GDAL_HTTP_PROXY":                  noRoute,
	"GDAL_HTTPS_PROXY":                 noRoute,
	"CPL_VSIL_CURL_ALLOWED_FILENAME":   "none",
	"CPL_VSIL_CURL_ALLOWED_EXTENSIONS": ".no-file-ends-like-this",
	"VRT_NUM_THREADS":                  "1",
}

// httpResult is the start of CPLHTTPResult, which GDAL frees.
type httpResult struct {
	status       int32
	_, complaint *byte
}

// refuseFetch is a callback that answers each of GDAL's requests with an error.
var refuseFetch = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(address *byte, _, _, _, _, _, _ uintptr) uintptr {
		const ample = 256 // bytes
		result, reason := c.VSICalloc(1, ample), offlineError(goString(address)).Error()
		result.status, result.complaint = 1, c.VSIStrdup(reason)
		c.CPLErrorSetState(classFailure, appDefined, reason)
		return uintptr(unsafe.Pointer(result))
	})
})

// goOffline closes, for the whole process, each way by which a file can make GDAL open a connection.
func goOffline() {
	refusals := fileCallbacks{
		stat:    purego.NewCallback(func(_, _, _, _ uintptr) uintptr { return failed }),
		readDir: purego.NewCallback(func(_, _, _ uintptr) uintptr { return 0 }),
		open: purego.NewCallback(func(_ uintptr, name, _ *byte) uintptr {
			c.CPLErrorSetState(classFailure, appDefined, offlineError(goString(name)).Error())
			return 0
		}),
	}
	// Some versions leave the second spelling of /vsicurl/ out of their list.
	for _, prefix := range append(takeList(c.VSIGetFileSystemsPrefixes()), "/vsicurl?") {
		if !slices.Contains(localFileSystems, prefix) {
			installFileSystem(prefix, refusals)
		}
	}
	for _, name := range networkDrivers {
		if found := driver(name); found != 0 {
			c.GDALDeregisterDriver(found)
		}
	}
	setForC("PROJ_NETWORK", "OFF")
	if osr.OSRSetPROJEnableNetwork != nil {
		osr.OSRSetPROJEnableNetwork(0)
	}

	// GeoJSON, netCDF and others call libcurl themselves.
	for _, name := range []string{"http_proxy", "https_proxy", "ftp_proxy", "all_proxy"} {
		setForC(name, noRoute)
	}
	setForC("no_proxy", "")
	setForC("NO_PROXY", "")
}
