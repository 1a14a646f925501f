//go:build !amd64 || purego

package index

func minima(b *block, values []uint32, least *[lanes]uint32) { minimaPortable(b, values, least) }
