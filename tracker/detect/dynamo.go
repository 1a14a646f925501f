package detect

import (
	"context"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/carry"
	"github.com/theseus/theseus/tracker/detect/internal/dynamo"
	"github.com/theseus/theseus/tracker/detect/internal/modularity"
)

func dynamoMethod() Method {
	return Method{
		Name:   "dynamo",
		Use:    "networks where few edges change at a step: redoes only the communities that changes touch",
		Params: []Param{modularityResolution()},
		online: func(o Options) (Detector, error) {
			return &dynamoDetector{resolution: o.float("resolution"), seed: o.Seed, graph: &snapshot.Graph{}}, nil
		},
	}
}

// dynamoDetector is DynaMo (Zhuang, Chang and Li, 2019): Louvain, started from
// what the step's changes leave of the previous partition.
type dynamoDetector struct {
	engine     modularity.Engine
	resolution float64
	seed       uint64
	// graph and labels are those of the previous step.
	graph  *snapshot.Graph
	labels []int32
}

const dynamoFormat = "dynamo/1"

func (d *dynamoDetector) Detect(ctx context.Context, g *snapshot.Graph) (snapshot.Partition, error) {
	settings := modularity.Settings{Resolution: d.resolution, Seed: d.seed}
	if d.graph.Len() > 0 {
		settings.Start = dynamo.Start(d.graph, d.labels, g, d.resolution)
	}
	labels, err := d.engine.Louvain(ctx, g, settings)
	if err == nil {
		d.graph, d.labels = g, append(d.labels[:0], labels...)
	}
	return snapshot.Partition{Labels: labels}, err
}

func (d *dynamoDetector) MarshalBinary() ([]byte, error) {
	w := carry.NewWriter(dynamoFormat)
	w.Graph(d.graph)
	for _, label := range d.labels {
		w.Int(int(label))
	}
	return w.Bytes(), nil
}

func (d *dynamoDetector) UnmarshalBinary(data []byte) error {
	r := carry.NewReader(dynamoFormat, data)
	graph := r.Graph()
	labels := make([]int32, graph.Len())
	for u := range labels {
		labels[u] = int32(r.Int(len(labels) - 1))
	}
	if err := r.Close(); err != nil {
		return err
	}
	d.graph, d.labels = graph, labels
	return nil
}
