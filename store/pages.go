package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"os"

	bolt "go.etcd.io/bbolt"
)

// This file vets bbolt's own pages, which carry no checksums. Left alone, bbolt
// would fall back to the previous commit in silence if one header were damaged,
// loop on a cycle of pages, and overwrite live pages named in the free list.

const (
	boltMagic    = 0xED0CDAED
	pageHeader   = 16
	branchFlag   = 0x01
	leafFlag     = 0x02
	freelistFlag = 0x10
)

// meta is one of the two headers that bbolt writes in turn.
type meta struct {
	marked, valid               bool
	pageSize                    int64
	root, freelist, pages, txid uint64
}

func readMeta(f *os.File, offset int64) meta {
	var b [64]byte
	if _, err := f.ReadAt(b[:], offset+pageHeader); err != nil && !errors.Is(err, io.EOF) {
		fail(err)
	}
	sum := fnv.New64a()
	sum.Write(b[:56])
	order := binary.NativeEndian
	return meta{
		marked: order.Uint32(b[0:]) == boltMagic, valid: sum.Sum64() == order.Uint64(b[56:]),
		pageSize: int64(order.Uint32(b[8:])),
		root:     order.Uint64(b[16:]), freelist: order.Uint64(b[32:]), pages: order.Uint64(b[40:]), txid: order.Uint64(b[48:]),
	}
}

// checkHeader refuses, before any lock is taken, what bbolt should not even map.
func checkHeader(path string) (err error) {
	defer guard(path, &err, trapFaults())
	info, err := os.Stat(path)
	fail(err)
	switch {
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s: %w, nor any kind of plain file; name a file with --db", path, ErrNotStore)
	case info.Size() == 0:
		return fmt.Errorf("%s: %w: the file is empty, or was truncated; remove it, or name another with --db", path, ErrNotStore)
	}
	f, err := os.Open(path)
	fail(err)
	defer func() { _ = f.Close() }()
	first, second := readMeta(f, 0), readMeta(f, pageSize)
	switch {
	case !first.marked && !second.marked, first.valid && first.pageSize != pageSize:
		return fmt.Errorf("%s: %w; name another file with --db", path, ErrNotStore)
	case info.Size() < 4*pageSize:
		damaged("the file is truncated at %d bytes", info.Size())
	case !first.valid && !second.valid:
		damaged("both headers fail their checksums")
	}
	return nil
}

// checkPages verifies that every page of every tree is reached once, lies in
// the file and is not free. It reads branch pages only, about one in 300.
func checkPages(db *bolt.DB, f *os.File, o Options) {
	m, other := readMeta(f, 0), readMeta(f, pageSize)
	if (!m.valid || !other.valid) && !o.Salvage {
		damaged("a header fails its checksum")
	}
	if !m.valid || other.valid && other.txid > m.txid {
		m = other
	}
	info, err := f.Stat()
	fail(err)
	if want := int64(m.pages) * pageSize; info.Size() < want {
		damaged("the file is truncated: it has %d of %d bytes", info.Size(), want)
	}
	p := pages{file: f, count: m.pages, used: make([]bool, m.pages)}
	p.walk(m.root, p.height(m.root))
	p.buckets(m.root, !o.ReadOnly)

	tx, err := db.Begin(false)
	fail(err)
	defer func() { _ = tx.Rollback() }()
	checkFormat(tx, db.Path())
	for k := range kindCount {
		if root := uint64(bucketOf(tx, k).Root()); root != 0 {
			p.walk(root, p.height(root))
		}
	}
	if !o.Salvage {
		p.checkFree(m.freelist, !o.ReadOnly)
	}
}

type pages struct {
	file  *os.File
	count uint64
	used  []bool // for a walk of the whole file
}

type page struct {
	flags, count int
	overflow     uint64
}

func (p *pages) read(id uint64, offset, size int) []byte {
	if id < 2 || id >= p.count || size < 0 || int64(offset+size) > int64(p.count-id)*pageSize {
		damaged("page %d reaches outside the file", id)
	}
	b := make([]byte, size)
	_, err := p.file.ReadAt(b, int64(id)*pageSize+int64(offset))
	fail(err)
	return b
}

func (p *pages) header(id uint64) page {
	b, order := p.read(id, 0, pageHeader), binary.NativeEndian
	if order.Uint64(b) != id {
		damaged("page %d has the wrong number", id)
	}
	return page{int(order.Uint16(b[8:])), int(order.Uint16(b[10:])), uint64(order.Uint32(b[12:]))}
}

// height counts the levels of branches in a tree, whose leaves are all equally deep.
func (p *pages) height(id uint64) int {
	for height := range 16 {
		if p.header(id).flags == leafFlag {
			return height
		}
		id = binary.NativeEndian.Uint64(p.read(id, pageHeader+8, 8))
	}
	damaged("the pages under page %d form a loop", id)
	return 0
}

func (p *pages) walk(id uint64, height int) {
	p.claim(id)
	if height == 0 {
		return
	}
	h := p.header(id)
	if h.flags != branchFlag || h.count == 0 {
		damaged("page %d is not the branch it should be", id)
	}
	for elements := p.read(id, pageHeader, 16*h.count); len(elements) > 0; elements = elements[16:] {
		p.walk(binary.NativeEndian.Uint64(elements[8:]), height-1)
	}
}

func (p *pages) claim(id uint64) {
	if id < 2 || id >= p.count || p.used[id] {
		damaged("page %d is used twice or lies outside the file", id)
	}
	p.used[id] = true
}

// checkFree verifies the free list. A writer also needs to know that no free
// page lies within a longer page in use, which it would then overwrite.
func (p *pages) checkFree(id uint64, writing bool) {
	h := p.header(id)
	if h.flags != freelistFlag {
		damaged("page %d is not the free list it should be", id)
	}
	for i := range h.overflow + 1 {
		p.claim(id + i)
	}
	offset := pageHeader
	if h.count == 0xFFFF {
		h.count, offset = int(binary.NativeEndian.Uint64(p.read(id, offset, 8))&(1<<40-1)), offset+8
	}
	var previous uint64
	for list := p.read(id, offset, 8*h.count); len(list) > 0; list = list[8:] {
		free := binary.NativeEndian.Uint64(list)
		p.claim(free)
		if writing && free > 2 {
			start := free - 1
			for start > 2 && !p.used[start] {
				start--
			}
			if free < previous || start != previous && start != id+h.overflow && p.used[start] && start+p.header(start).overflow >= free {
				damaged("page %d is both free and in use", free)
			}
		}
		previous = free
	}
}
