package main

import (
	"os"
	"runtime/debug"
)

// limitGarbage has the collector run when the heap has grown by a quarter, not
// doubled. Large heaps here are arrays without pointers, which cost it little.
//
// The ballast keeps the collector from running all the time while the heap is
// small. It is never touched, so it takes address space and no memory.
func limitGarbage() (ballast []byte) {
	if os.Getenv("GOGC") != "" {
		return nil
	}
	debug.SetGCPercent(-1) // so that the ballast itself starts no collection
	defer debug.SetGCPercent(25)
	return make([]byte, 24<<20)
}
