package layout

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/theseus/theseus/internal/view/history"
	"github.com/theseus/theseus/store/snapshot"
)

// joinByLinks makes a ribbon of each link between two blocks.
func (f *Flow) joinByLinks(ctx context.Context, h *history.History) error {
	blocks := make(map[snapshot.CommunityID]int, len(f.Blocks))
	for i, b := range f.Blocks {
		blocks[b.ID] = i
		links, err := h.Run.LinksTo(b.ID)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for _, link := range links {
			if from, shown := blocks[link.From]; shown {
				f.Ribbons = append(f.Ribbons, Ribbon{From: from, To: i, Shared: link.Shared})
			}
		}
	}
	return nil
}

// joinByMembers joins the blocks of neighbouring columns when steps are skipped
// between them, so that no link does. Like the default matcher, it wants a Jaccard
// index of 0.1, or most of one block in the other.
func (f *Flow) joinByMembers(ctx context.Context, h *history.History) error {
	var before, now map[uint32][]int32 // node to blocks
	column := -1
	for i, b := range f.Blocks {
		if b.Column != column {
			if before, now = now, make(map[uint32][]int32, len(now)); b.Column != column+1 {
				before = nil
			}
			column = b.Column
		}
		members, err := h.Run.MemberIDs(b.ID)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		counts, alone := map[int32]int{}, []int32{int32(i)}
		for _, node := range members {
			for _, from := range before[node] {
				counts[from]++
			}
			if others, overlaps := now[node]; overlaps {
				now[node] = slices.Concat(others, alone)
			} else {
				now[node] = alone
			}
		}
		for _, from := range slices.Sorted(maps.Keys(counts)) {
			a, shared := f.Blocks[from], counts[from]
			if a.Lane == b.Lane || 11*shared >= a.Size+b.Size || 2*shared > min(a.Size, b.Size) {
				f.Ribbons = append(f.Ribbons, Ribbon{From: int(from), To: i, Shared: shared})
			}
		}
	}
	return nil
}

// joinLanes joins each block to the one before it in its lane, if nothing does.
func (f *Flow) joinLanes() {
	joined := map[[2]int]bool{}
	for _, r := range f.Ribbons {
		joined[[2]int{r.From, r.To}] = true
	}
	latest := map[int]int{}
	for i, b := range f.Blocks {
		if from, begun := latest[b.Lane]; begun && !joined[[2]int{from, i}] {
			f.Ribbons = append(f.Ribbons, Ribbon{From: from, To: i})
		}
		latest[b.Lane] = i
	}
}

// attach places the ends of the ribbons on their blocks.
func (f *Flow) attach() {
	out, in := make([][]end, len(f.Blocks)), make([][]end, len(f.Blocks))
	for i := range f.Ribbons {
		r := &f.Ribbons[i]
		from, to := f.Blocks[r.From], f.Blocks[r.To]
		if len(r.Via) > 0 {
			r.Leave, r.Arrive = from.Y, to.Y
			continue
		}
		out[r.From] = append(out[r.From], end{to.Lane, r.Shared, &r.Leave})
		in[r.To] = append(in[r.To], end{from.Lane, r.Shared, &r.Arrive})
	}
	for i, b := range f.Blocks {
		stack(b, out[i])
		stack(b, in[i])
	}
}

// end is where a ribbon from or to a lane meets a block.
type end struct {
	lane, shared int
	y            *Extent
}

// stack puts the ends in lane order, and gives the block's own lane all the room
// that the others leave.
func stack(b Block, ends []end) {
	own := slices.IndexFunc(ends, func(e end) bool { return e.lane == b.Lane })
	if own < 0 {
		own, ends = len(ends), append(ends, end{b.Lane, 0, new(Extent)})
	}
	total := 0 // beyond the block's size if communities overlap
	for _, e := range ends {
		total += e.shared
	}
	ends[own].shared += max(b.Size-total, 0)
	slices.SortFunc(ends, func(a, b end) int { return a.lane - b.lane })
	unit, y := b.Y.Height()/float64(max(total, b.Size)), b.Y[0]
	for _, e := range ends {
		*e.y = extent(y, unit*float64(e.shared))
		y += unit * float64(e.shared)
	}
}
