package sketch

import (
	"maps"
	"math"
	"slices"

	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker/detect/internal/carry"
)

// State is what passes from step to step. The zero value has seen no step.
type State struct {
	// sketch holds the sampled nodes under their lasting labels.
	sketch carry.Partition
	// known holds the nodes of the last step, to tell newcomers by.
	known []uint32
	// next is the first label that was never used.
	next int32
}

const stateFormat = "sketch/1"

// MarshalBinary saves the state.
func (s *State) MarshalBinary() ([]byte, error) {
	w := carry.NewWriter(stateFormat)
	w.Partition(s.sketch)
	w.Nodes(s.known)
	w.Int(int(s.next))
	return w.Bytes(), nil
}

// UnmarshalBinary restores a saved state.
func (s *State) UnmarshalBinary(data []byte) error {
	r := carry.NewReader(stateFormat, data)
	read := State{r.Partition(), r.Nodes(), int32(r.Int(math.MaxInt32 / 2))}
	for _, label := range read.sketch.Labels {
		r.Require(label < read.next)
	}
	if err := r.Close(); err != nil {
		return err
	}
	*s = read
	return nil
}

// present returns the sketch's clusters as ascending positions of g, and their
// labels. It leaves out those with fewer than least nodes there.
func (s *State) present(g *snapshot.Graph, least int) (clusters [][]uint32, names []int32) {
	members := map[int32][]uint32{}
	for u, label := range s.sketch.Onto(g) {
		if label != snapshot.Unassigned {
			members[label] = append(members[label], uint32(u))
		}
	}
	for _, label := range slices.Sorted(maps.Keys(members)) {
		if len(members[label]) >= least {
			clusters, names = append(clusters, members[label]), append(names, label)
		}
	}
	return clusters, names
}
