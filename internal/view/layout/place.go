package layout

import "math"

// Shares of the diagram's height.
const (
	foldedShare = 0.09  // the most that the folded band takes
	foldedPad   = 0.03  // above the folded band
	padShare    = 0.28  // the most that the spaces in a column take
	widestPad   = 0.05  // between two blocks
	slack       = 0.08  // left free in the fullest column, so that lanes can run straight
	thinnest    = 0.003 // a block
)

// slot is a lane's place in one column. It has no block during a gap.
type slot struct {
	used, filled        bool
	size                int
	height, pad, middle float64
}

// place gives the blocks, the gaps and the folded band their heights. It reports
// whether that band is on the same scale as the blocks.
func (f *Flow) place(even bool) (toScale bool) {
	slots := make([][]slot, len(f.Columns))
	most, all := 0, 0
	for i, c := range f.Columns {
		slots[i], most = make([]slot, len(f.Lanes)), max(most, c.Folded)
	}
	for _, r := range f.Ribbons {
		for column := f.Blocks[r.From].Column + 1; column < f.Blocks[r.To].Column; column++ {
			slots[column][f.Blocks[r.From].Lane].used = true
		}
	}
	for _, b := range f.Blocks {
		s := &slots[b.Column][b.Lane]
		all += b.Size
		if s.used, s.filled, s.size = true, true, b.Size; even {
			s.size = 1
		}
	}

	room, band := 1.0, 0.0
	if most > 0 {
		// Even on its own scale, the band is never made to look larger than it is.
		band = min(foldedShare, float64(most*len(slots))/float64(all+most*len(slots)))
		if unit := measure(slots, 1-foldedPad-foldedShare); !even && unit*float64(most) <= foldedShare {
			band, toScale = unit*float64(most), true
		}
		room -= foldedPad + band
	}
	unit := measure(slots, room)
	if toScale { // the blocks have grown into the room that the band left
		band = unit * float64(most)
	}
	for i, c := range f.Columns {
		height := band * float64(c.Folded) / float64(max(most, 1))
		f.Columns[i].Y = extent(1-height, height)
	}

	straighten(slots, room)
	for i, b := range f.Blocks {
		s := slots[b.Column][b.Lane]
		f.Blocks[i].Y = extent(s.middle-s.height/2, s.height)
	}
	for i, r := range f.Ribbons {
		from, via := f.Blocks[r.From], []float64{}
		for column := from.Column + 1; column < f.Blocks[r.To].Column; column++ {
			via = append(via, round(slots[column][from.Lane].middle))
		}
		f.Ribbons[i].Via = via
	}
	return toScale
}

// measure sets the heights and pads of the slots so that every column fits the room,
// and returns the height of one member.
func measure(slots [][]slot, room float64) (unit float64) {
	const gapPad = 0.4 // a gap needs less space around it than a block
	widest, fullest, counts, totals := 1.0, 1.0, make([]float64, len(slots)), make([]float64, len(slots))
	for i, column := range slots {
		for _, s := range column {
			if s.filled {
				counts[i], totals[i] = counts[i]+1, totals[i]+float64(s.size)
			} else if s.used {
				counts[i] += gapPad
			}
		}
		widest, fullest = max(widest, counts[i]), max(fullest, totals[i])
	}
	pad := min(widestPad, room*padShare/widest)
	least := min(thinnest, room*slack/widest)
	unit = room / fullest
	for i, total := range totals {
		if total > 0 {
			unit = min(unit, (room*(1-slack)-pad*counts[i])/total)
		}
	}
	for _, column := range slots {
		for i, s := range column {
			if column[i].pad = pad * gapPad; s.filled {
				column[i].height, column[i].pad = max(unit*float64(s.size), least), pad
			}
		}
	}
	return unit
}

// straighten moves each slot towards its neighbours in the lane and the lane's mean
// height, as far as the others in its column let it.
func straighten(slots [][]slot, room float64) {
	const rounds = 60
	lanes := len(slots[0])
	// Lanes start in order, each with room in proportion to its mean height.
	means, total := make([]float64, lanes), 0.0
	for lane := range means {
		own := 0.0
		for _, column := range slots {
			own += column[lane].height
		}
		means[lane], total = total+own/2, total+own
	}
	for lane := range means {
		means[lane] *= room / total
	}
	for _, column := range slots {
		pack(column, means, room)
	}
	targets := make([]float64, lanes)
	for range rounds {
		for lane := range means {
			var sum, weight float64
			for _, column := range slots {
				if s := column[lane]; s.used {
					sum, weight = sum+s.weight()*s.middle, weight+s.weight()
				}
			}
			means[lane] = sum / weight
		}
		for i, column := range slots {
			for lane := range column {
				sum, weight := 0.5*means[lane], 0.5
				for _, j := range [2]int{i - 1, i + 1} {
					if j >= 0 && j < len(slots) && slots[j][lane].used {
						sum, weight = sum+slots[j][lane].middle, weight+1
					}
				}
				targets[lane] = sum / weight
			}
			pack(column, targets, room)
		}
	}
}

// weight is how much a slot resists being moved from its target.
func (s slot) weight() float64 { return s.height + s.pad }

// pack puts a column's slots as near their targets as they can be, in order and apart.
// Less the room taken above each slot, that is isotonic regression, which pooling
// adjacent violators solves exactly.
func pack(column []slot, targets []float64, room float64) {
	type pool struct {
		shift, weight float64
		end           int
	}
	var pools []pool
	taken := 0.0
	for lane, s := range column {
		if !s.used {
			continue
		}
		column[lane].middle = taken + s.weight()/2
		taken += s.weight()
		p := pool{targets[lane] - column[lane].middle, s.weight(), lane + 1}
		for ; len(pools) > 0 && pools[len(pools)-1].shift > p.shift; pools = pools[:len(pools)-1] {
			q := pools[len(pools)-1]
			p.shift, p.weight = (p.shift*p.weight+q.shift*q.weight)/(p.weight+q.weight), p.weight+q.weight
		}
		pools = append(pools, p)
	}
	lane := 0
	for _, p := range pools {
		for ; lane < p.end; lane++ {
			column[lane].middle += max(0, min(p.shift, room-taken))
		}
	}
}

func extent(top, height float64) Extent { return Extent{round(top), round(top + height)} }

func round(y float64) float64 { return math.Round(y*1e4) / 1e4 }
