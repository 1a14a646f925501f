package detect

import "github.com/theseus/theseus/tracker/detect/internal/modularity"

// implicitGlobalMethod is the method of Aynaud and Guillaume (2010): Louvain,
// started from the previous partition.
func implicitGlobalMethod() Method {
	return Method{
		Name:   "implicit-global",
		Use:    "steady communities at the price of missed splits: Louvain from the previous partition",
		Params: []Param{modularityResolution()},
		online: func(o Options) (Detector, error) {
			return newMaximiser(o, (*modularity.Engine).Louvain, true), nil
		},
	}
}
