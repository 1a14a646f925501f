package text

import (
	"encoding/binary"
	"math/bits"
)

// slack is the room that plainNumber may look into.
const slack = 24

// PlainRows is the fast path for tables of whole numbers. It reads lines of
// exactly width plain numbers, each followed by one separator (a or b) or the
// line's end, and appends them to dst up to its capacity. It stops before any
// other line and near the end of its buffer, where Next takes over.
func (l *Lines) PlainRows(dst []uint64, width int, a, b byte) []uint64 {
	buf, pos, rows := l.buf, l.pos, 0
	out, n := dst[:cap(dst)], len(dst)
lines:
	for n+width <= len(out) {
		at := pos
		for column := range width {
			if at+slack > len(buf) {
				break lines
			}
			value, size := plainNumber(buf[at : at+slack])
			if size == 0 {
				break lines
			}
			out[n+column] = value
			at += size + 1
			switch c := buf[at-1]; {
			case column < width-1:
				if c != a && c != b {
					break lines
				}
			case c == '\r' && buf[at] == '\n':
				at++
			case c != '\n':
				break lines
			}
		}
		pos, n, rows = at, n+width, rows+1
	}
	l.pos, l.Number = pos, l.Number+rows
	return out[:n]
}

// PlainList appends the numbers in a line that holds only plain numbers and the
// separators a and b. It reports false for any other line.
func PlainList(dst []uint64, line []byte, a, b byte) ([]uint64, bool) {
	var padded [2 * slack]byte
	for len(line) > 0 {
		if line[0] == a || line[0] == b {
			line = line[1:]
			continue
		}
		if cap(line) < slack || len(line) < slack && line[:slack][len(line)] != 0 {
			clear(padded[copy(padded[:], line):])
			line = padded[:len(line)]
		}
		value, size := plainNumber(line[:slack])
		if size == 0 || size < len(line) && line[size] != a && line[size] != b {
			return dst, false
		}
		dst, line = append(dst, value), line[min(size+1, len(line)):]
	}
	return dst, true
}

// plainNumber reads a number that is its own name: at most 18 digits and no
// leading zero. It returns size 0 if there is none. The first eight digits are
// converted at once, by three multiplications that each join neighbouring groups.
func plainNumber(b []byte) (value uint64, size int) {
	word := binary.LittleEndian.Uint64(b) ^ 0x3030303030303030
	size = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
	if size == 0 || size > 1 && b[0] == '0' {
		return 0, 0
	}
	word <<= (64 - 8*uint(size)) & 63
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	value = word * (10000<<32 + 1) >> 32
	if size < 8 {
		return value, size
	}
	for ; b[size]-'0' <= 9; size++ {
		if size == 18 {
			return 0, 0
		}
		value = value*10 + uint64(b[size]-'0')
	}
	return value, size
}
