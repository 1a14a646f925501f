package store

import (
	"os"

	bolt "go.etcd.io/bbolt"
)

// Usage is the space that one part of the file takes.
type Usage struct {
	Part  string `json:"part"`
	Bytes int64  `json:"bytes"`
}

// Usage says where the bytes of the file go: one entry for each bucket, then
// "free" for the rest, most of which [Compact] can return.
func (s *Store) Usage() (parts []Usage, err error) {
	defer guard(s.path, &err, trapFaults())
	info, err := os.Stat(s.path)
	if err != nil {
		return nil, err
	}
	rest := info.Size()
	s.view(func(tx *bolt.Tx) {
		for k := range kindCount {
			stats := bucketOf(tx, k).Stats()
			bytes := int64(stats.BranchAlloc + stats.LeafAlloc + stats.InlineBucketInuse)
			parts, rest = append(parts, Usage{bucketNames[k], bytes}), rest-bytes
		}
	})
	return append(parts, Usage{"free", max(rest, 0)}), nil
}
