package store

import (
	"bytes"
	"encoding/binary"
	"math"
	"sort"
)

// A commit copies and frees every page that it touches, and bbolt believes the
// sizes in them. One flipped byte could have it copy gigabytes, or free pages
// that are in use. This file vets those pages first. Vetting all of them would
// make an append cost as much as the history.

const elementSize = 16

// element is one entry of a page: a key with a value or, in a branch, a child.
type element struct {
	key, value []byte
	child      uint64
}

// touched vets pages of the last commit, each once.
type touched struct {
	pages
	// branches holds the elements of each vetted page, and nil for a leaf.
	branches map[uint64][]element
}

func newTouched(p pages) *touched { return &touched{p, map[uint64][]element{}} }

// record vets the pages under root that hold a record or would take it, and
// their neighbours, which bbolt may merge with them.
func (t *touched) record(root uint64, a address) {
	if root != 0 { // otherwise the bucket lies within the list of buckets
		t.span(root, a.key(0), a.key(math.MaxInt32))
	}
}

func (t *touched) span(id uint64, first, last []byte) {
	children, seen := t.branches[id]
	if !seen {
		if elements, leaf := t.elements(id); !leaf {
			children = elements
		}
		t.branches[id] = children
	}
	after := func(key []byte) int {
		return sort.Search(len(children), func(i int) bool { return bytes.Compare(children[i].key, key) > 0 })
	}
	for i, end := max(after(first)-2, 0), min(max(after(last), 1)+1, len(children)); i < end; i++ {
		t.span(children[i].child, first, last)
	}
}

// buckets vets the tree that lists the buckets, whose entries even a reader
// copies. A writer also needs the small buckets that lie within those entries.
func (p *pages) buckets(id uint64, writing bool) {
	const bucketHeader = 16
	elements, leaf := p.elements(id)
	for _, e := range elements {
		if !leaf {
			p.buckets(e.child, writing)
		} else if writing && binary.NativeEndian.Uint64(e.value) == 0 {
			if _, leaf, _ := parseElements(id, e.value[bucketHeader:]); !leaf {
				damaged("page %d holds a malformed bucket", id)
			}
		}
	}
}

// elements reads a page, and verifies that it is as long as its elements need.
func (p *pages) elements(id uint64) (elements []element, leaf bool) {
	const mostOverflow = 16 // far above what a few chunks take
	overflow := p.header(id).overflow
	if overflow > mostOverflow {
		damaged("page %d has the wrong length", id)
	}
	elements, leaf, size := parseElements(id, p.read(id, 0, int(overflow+1)*pageSize))
	if int(overflow) != (size-1)/pageSize {
		damaged("page %d has the wrong length", id)
	}
	return elements, leaf
}

// parseElements verifies that the elements of a page lie end to end within it.
func parseElements(id uint64, b []byte) (elements []element, leaf bool, size int) {
	order := binary.NativeEndian
	flags, count := order.Uint16(b[8:]), int(order.Uint16(b[10:]))
	leaf, size = flags == leafFlag, pageHeader+count*elementSize
	if !leaf && flags != branchFlag || size > len(b) {
		damaged("page %d is neither a branch nor a leaf", id)
	}
	for offset := pageHeader; len(elements) < count; offset += elementSize {
		field := func(i int) int64 { return int64(order.Uint32(b[offset+4*i:])) }
		var e element
		start, key, value := field(0), field(1), int64(0)
		if leaf {
			start, key, value = field(1), field(2), field(3)
		} else {
			e.child = order.Uint64(b[offset+8:])
		}
		if int64(offset)+start != int64(size) || key == 0 || key+value > int64(len(b)-size) {
			damaged("an entry of page %d is out of place", id)
		}
		e.key, e.value = b[size:][:key], b[size:][key:key+value]
		elements, size = append(elements, e), size+int(key+value)
	}
	return elements, leaf, size
}
