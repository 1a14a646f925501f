package snapshot

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"strconv"

	"github.com/cespare/xxhash/v2"
)

// maxDigits keeps a numeric name within the 63 bits of a key.
const maxDigits = 18

// NameList maps ids to node names. It is read-only, and safe to use while the
// [Names] it came from keeps growing.
type NameList struct {
	keys []uint64 // number<<1, or offset into text<<1 | 1
	text []byte   // uvarint length, then the bytes
}

// Len returns the number of names.
func (l NameList) Len() int { return len(l.keys) }

// Number returns the value of a name that is a plain decimal number: at most
// 18 digits, with no sign and no leading zero.
func (l NameList) Number(id uint32) (uint64, bool) {
	key := l.keys[id]
	return key >> 1, key&1 == 0
}

// Name returns the name of a node.
func (l NameList) Name(id uint32) string {
	if number, ok := l.Number(id); ok {
		return strconv.FormatUint(number, 10)
	}
	return string(l.bytes(id))
}

// Hash returns a hash of a node's name that is the same in every dictionary.
func (l NameList) Hash(id uint32) uint64 {
	if number, ok := l.Number(id); ok {
		return scramble(number + 1)
	}
	return xxhash.Sum64(l.bytes(id))
}

// Compare puts two nodes in name order: plain numbers first, by value, then
// all other names by their bytes.
func (l NameList) Compare(a, b uint32) int {
	x, y := l.keys[a], l.keys[b]
	switch {
	case x&1 != y&1:
		return cmp.Compare(x&1, y&1)
	case x&1 == 0:
		return cmp.Compare(x, y)
	}
	return bytes.Compare(l.bytes(a), l.bytes(b))
}

func (l NameList) bytes(id uint32) []byte {
	rest := l.text[l.keys[id]>>1:]
	size, n := binary.Uvarint(rest)
	return rest[n : n+int(size)]
}

// CompareNames is [NameList.Compare] for names held as strings.
func CompareNames(a, b string) int {
	x, aNumeric := plainNumber(a)
	y, bNumeric := plainNumber(b)
	switch {
	case aNumeric && bNumeric:
		return cmp.Compare(x, y)
	case aNumeric:
		return -1
	case bNumeric:
		return 1
	}
	return cmp.Compare(a, b)
}

func plainNumber[T string | []byte](name T) (uint64, bool) {
	if len(name) == 0 || len(name) > maxDigits || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	var number uint64
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		number = number*10 + uint64(digit)
	}
	return number, true
}

// Names gives each distinct node name a dense id, in order of arrival. The zero
// value is empty and ready to use. It is not safe for concurrent use; hand other
// goroutines a copy of its NameList.
type Names struct {
	NameList
	direct []uint32 // id+1 by number, for numbers that are dense enough
	slots  []uint32 // id+1, open addressing, for everything else
	hashed int
	sparse bool // some number is in slots
}

var slotSeed = maphash.MakeSeed()

// Add returns the id of a name, adding it if it is new. It does not keep name.
func (n *Names) Add(name []byte) uint32 {
	if number, ok := plainNumber(name); ok {
		return n.AddNumber(number)
	}
	slot := n.probe(maphash.Bytes(slotSeed, name), func(id uint32) bool {
		return n.keys[id]&1 == 1 && bytes.Equal(n.bytes(id), name)
	})
	if *slot == 0 {
		n.keys = append(n.keys, uint64(len(n.text))<<1|1)
		n.text = append(binary.AppendUvarint(n.text, uint64(len(name))), name...)
		*slot = uint32(len(n.keys))
		n.hashed++
	}
	return *slot - 1
}

// AddNumber is Add for the decimal name of a number below 10^18.
func (n *Names) AddNumber(number uint64) uint32 {
	if number < uint64(len(n.direct)) && n.direct[number] != 0 {
		return n.direct[number] - 1
	}
	return n.addNumber(number)
}

// AddFrom is Add for a name held in another dictionary.
func (n *Names) AddFrom(from NameList, id uint32) uint32 {
	if number, ok := from.Number(id); ok {
		return n.AddNumber(number)
	}
	return n.Add(from.bytes(id))
}

func (n *Names) addNumber(number uint64) uint32 {
	// The table may cost 16 MB, or 32 bytes a name, before numbers count as sparse.
	if size := uint64(len(n.direct)); number >= size && number < max(1<<22, 8*uint64(len(n.keys))) {
		grown := make([]uint32, max(number+1, size+size/2, 256))
		copy(grown, n.direct)
		n.direct = grown
	}
	dense := number < uint64(len(n.direct))
	var entry uint32
	if n.sparse || !dense {
		slot := n.probe(maphash.Comparable(slotSeed, number), func(id uint32) bool { return n.keys[id] == number<<1 })
		if entry = *slot; entry == 0 && !dense {
			*slot = uint32(len(n.keys) + 1)
			n.hashed++
			n.sparse = true
		}
	}
	if entry == 0 {
		n.keys = append(n.keys, number<<1)
		entry = uint32(len(n.keys))
	}
	if dense {
		n.direct[number] = entry
	}
	return entry - 1
}

// probe returns the slot that holds a name, or the empty one where it belongs.
func (n *Names) probe(hash uint64, is func(id uint32) bool) *uint32 {
	if 2*n.hashed >= len(n.slots) {
		n.growSlots()
	}
	mask := uint64(len(n.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		if n.slots[i] == 0 || is(n.slots[i]-1) {
			return &n.slots[i]
		}
	}
}

func (n *Names) growSlots() {
	old := n.slots
	n.slots = make([]uint32, max(64, 2*len(old)))
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		var hash uint64
		if number, ok := n.Number(entry - 1); ok {
			hash = maphash.Comparable(slotSeed, number)
		} else {
			hash = maphash.Bytes(slotSeed, n.bytes(entry-1))
		}
		*n.probe(hash, func(uint32) bool { return false }) = entry
	}
}

// scramble is the finaliser of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
