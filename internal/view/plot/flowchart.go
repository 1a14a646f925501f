package plot

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"strconv"

	"github.com/theseus/theseus/internal/view/history"
	"github.com/theseus/theseus/internal/view/layout"
)

// flowchart draws the figure of La Fond et al.: communities as circles whose area
// follows their size, joined by lines whose width follows the overlap.
func (f *Figure) flowchart(ctx context.Context, h *history.History, o Options) error {
	o.Even, o.Columns = true, cmp.Or(o.Columns, int(f.width/48))
	flow, err := layout.Build(ctx, h, o.Options)
	if err != nil {
		return err
	}
	d := newDiagram(f, flow, o.plotHeight(120+34*float64(abreast(flow))))
	widest, largest := min(24, 0.38*d.plot.width()/float64(len(d.Columns))), 1
	for _, b := range d.Blocks {
		widest, largest = min(widest, 0.62*b.Y.Height()*d.plot.height()), max(largest, b.Size)
	}
	radius := func(b layout.Block) float64 { return max(1.5, widest*math.Sqrt(float64(b.Size)/float64(largest))) }
	d.x = columnScale(d.plot, d.Columns, widest)
	d.foldedBand(widest / 2)
	gaps := d.gaps(0)
	for _, r := range d.Ribbons {
		if from, to := d.Blocks[r.From], d.Blocks[r.To]; len(r.Via) == 0 {
			line := path{}.move(d.x(from.Column), d.plot.y(from.Y.Middle())).line(d.x(to.Column), d.plot.y(to.Y.Middle()))
			f.stroke(line, translucent(d.colour(r.From), 0.55), max(0.7, 0.8*widest*float64(r.Shared)/float64(largest)))
		}
	}
	for i, b := range d.Blocks {
		x, y := d.x(b.Column), d.plot.y(b.Y.Middle())
		f.fill(circle(x, y, radius(b)+1), paper)
		f.fill(circle(x, y, radius(b)), d.colour(i))
		size := small(x, y, brief(b.Size), middle)
		if size.size, size.colour = min(smallSize, 0.8*widest), legibleOn(d.colour(i)); size.size >= 8 && math.Hypot(size.width(), 0.7*size.size) < 2*radius(b) {
			f.write(size)
		}
	}
	unnamed := d.labelLanes(func(b layout.Block) float64 { return d.plot.y(b.Y.Middle()) - radius(b) - 8 })
	d.finish(unnamed, "Each colour is a lineage. A circle's area follows its members, and a line's width the members shared.", gaps)
	return nil
}

// brief writes 35214 as "35k".
func brief(n int) string {
	switch {
	case n >= 999_500:
		return strconv.FormatFloat(float64(n)/1e6, 'f', 1, 64) + "M"
	case n >= 9950:
		return strconv.Itoa((n+500)/1000) + "k"
	case n >= 1000:
		return strconv.FormatFloat(float64(n)/1e3, 'f', 1, 64) + "k"
	}
	return strconv.Itoa(n)
}

func legibleOn(c color.NRGBA) color.NRGBA {
	if color.GrayModel.Convert(c).(color.Gray).Y > 140 {
		return ink
	}
	return paper
}
