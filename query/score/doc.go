// Package score measures communities against a truth, and how smoothly they
// change. It works on values in memory.
//
// A step is a list of [Group] values, and a history is a list of steps. Both
// sides of a comparison must number their nodes alike; their labels are
// unrelated. [Step] compares one step, [History] all of them, [Smoothness] and
// [Modularity] need no truth, and [Events] compares what happened.
//
// # Hazards
//
// A score that is undefined is NaN, which encoding/json refuses to write.
//
// Only nodes that the truth places at a step are scored there. For AMI, ARI and
// NMI, those that the result lacks share one extra label, as in tnetwork. For
// the other scores they are in no community.
//
// Groups may overlap, but only the overlapping NMI sees that. Elsewhere a node
// counts under its largest group, and among equals under the lowest label.
package score
