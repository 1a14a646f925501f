package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes address space and no memory. It keeps
// the collector from running all the time while the heap is small.
var ballast []byte

// limitGarbage has the collector run when the heap has grown by a quarter, not
// doubled. Large heaps here are arrays without pointers, which cost it little.
func limitGarbage() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, 24<<20)
		debug.SetGCPercent(25)
	}
}
