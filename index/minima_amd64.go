//go:build !purego

package index

import "golang.org/x/sys/cpu"

//go:noescape
func minimaAVX2(b *block, values []uint32, least *[lanes]uint32)

func minima(b *block, values []uint32, least *[lanes]uint32) {
	if cpu.X86.HasAVX2 {
		minimaAVX2(b, values, least)
		return
	}
	minimaPortable(b, values, least)
}
