package query

import (
	"fmt"
	"math"
	"sort"
	"strconv"
	"strings"
	"time"

	"github.com/theseus/theseus/store/snapshot"
)

// overlapping returns the steps that share a moment with the period in text.
func overlapping(times []snapshot.Time, text string) (Span, error) {
	start, end, ok := parsePeriod(text, times[0].Clock)
	if !ok {
		return Span{}, fmt.Errorf("%q is not a time of this store", text)
	}
	// Both a step and a period exclude their ends, unless they are instants.
	return Span{
		First: 1 + sort.Search(len(times), func(i int) bool { return times[i].End > start || times[i].Start >= start }),
		Last:  sort.Search(len(times), func(i int) bool { return times[i].Start >= end && times[i].Start > start }),
	}, nil
}

// dateLayouts gives the length of the period that each way to write a date names.
var dateLayouts = []struct {
	layout              string
	years, months, days int
}{
	{"2006", 1, 0, 0},
	{"2006-1", 0, 1, 0},
	{"2006-1-2", 0, 0, 1},
	{"2006/1/2", 0, 0, 1},
	{"20060102", 0, 0, 1},
	{layout: "2006-1-2 15:04"},
	{layout: "2006-1-2 15:04Z07:00"},
	{layout: "2006-1-2 15:04:05"},
	{layout: "2006-1-2 15:04:05Z07:00"},
}

func parsePeriod(text string, clock snapshot.Clock) (start, end float64, ok bool) {
	if clock == snapshot.Calendar {
		seconds := func(t time.Time) float64 { return float64(t.Unix()) + float64(t.Nanosecond())/1e9 }
		for _, d := range dateLayouts {
			if t, err := time.Parse(d.layout, strings.Replace(text, "T", " ", 1)); err == nil {
				return seconds(t), seconds(t.AddDate(d.years, d.months, d.days)), true
			}
		}
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, number, err == nil && !math.IsNaN(number) && clock != snapshot.Untimed
}
