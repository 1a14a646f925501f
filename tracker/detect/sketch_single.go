package detect

import "github.com/theseus/theseus/tracker/detect/internal/sketch"

func sketchSingleMethod() Method {
	return Method{
		Name:   "sketch-single",
		Use:    "large dense networks where nodes move among fixed communities; keeps the first step's sample",
		Params: staticSketchParams(),
		online: func(o Options) (Detector, error) {
			static, err := staticSketch(o)
			d := &sketch.Single{Static: static}
			return &spectralDetector{savedState: d, seed: o.Seed, step: d.Step, lasting: true}, err
		},
	}
}
