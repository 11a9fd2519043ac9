package released

const (
	designRain = " --idf ddf.csv --return-period 10,100"
	humid      = designRain + " --bfi 0.4 --annual-rain 1300"
	onFolder   = " --outlet -84.3700,36.6117 --snap 500 DEFAULTS"
)

var storedJobs12 = map[string]string{
	"rural-design":  "hydrograph --basin run -o out" + design,
	"forest-design": "hydrograph --basin forest -o out" + design,
	"urban-design":  "hydrograph --basin urban --pattern chicago -o out" + design,
	"cover-design":  "hydrograph --basin cover --soil-group C -o out" + designRain,
	"dammed-design": "hydrograph --basin dammed --reservoirs dam.csv -o out" + humid,
	"older-design":  "hydrograph --basin older -o out" + design,

	"run-transforms": "hydrograph --basin run --transform storage,varying,constant,scs,time-area,clark,kinematic " +
		"-o out" + storm,
	"run-index-flood": "hydrograph --basin run --index-flood 12 -o out" + humid,
	"run-calibrate":   "calibrate --basin run -o out" + gauged,
	"run-formulas":    "formulas --basin cover --idf idf.csv -o out" + inputs,
	"run-predict":     "predict published --basin run",
	"run-observe":     "observe gauge.csv --rain gauge.csv --basin run --threshold 10 -o out",

	"flow-run":      "run flow -o out" + onFolder + design,
	"flow-batch":    "batch flow --outlets outlets.csv DEFAULTS -o out" + design,
	"flow-network":  "network flow -o out" + onFolder,
	"repaired-run":  "run repaired-flow DEFAULTS -o out",
	"flow-replaced": "route jacksboro.tif --write area DEFAULTS --overwrite -o flow",

	"network-overwrite":  crossings + " --subbasin-area 2 --overwrite -o network" + design,
	"interrupted-resume": region + " --resume -o interrupted",
	"design-resume":      region + " --surface forest --soil-group C --resume -o interrupted-design" + designRain,
	"one-shard-finish":   region + " --shard 2/2 -o one-shard; merge one-shard -o out",
	"batch-fit":          "fit batch --predictors mean_slope -o out",
	"fit-hydrograph":     "hydrograph --regional fit --area 12 -o out" + ungauged + storm,
}

var newJobs12 = map[string]string{
	"rural":   outlet + " -o out",
	"forest":  outlet + " --surface forest -o out" + design,
	"arid":    outlet + " --surface arid --depth 40 --speed velocity -o out",
	"urban":   outlet + " --surface urban --peak-flow 30 --roughness-multiplier 1.2 -o out",
	"cover":   outlet + " --land-cover cover.tif --land-cover-table worldcover --soil-group C -o out" + designRain,
	"dammed":  outlet + " --lakes lake.geojson --reservoirs dam.csv -o out" + humid,
	"fixed-n": outlet + " --overland-n 0.3 --channel-n 0.05 --intensity 20 -o out",
	"roads":   crossings + " --surface forest --cn cn.tif -o out" + designRain,
	"scs":     "hydrograph --area 45 --tc 3 DEFAULTS -o out" + design,
	"plane":   "plane natural DEFAULTS -o out",
	"model": "network jacksboro.tif --outlet -84.3700,36.6117 --snap 500 --subbasin-area 2 --hms-transform scs " +
		"--surface forest DEFAULTS -o out",
}
