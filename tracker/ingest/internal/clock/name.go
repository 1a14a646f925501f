package clock

import (
	"regexp"
	"strings"
	"sync"
)

// namePatterns find a date, and then a time of day, in a file name. The first
// that fits counts.
var namePatterns = sync.OnceValue(func() []*regexp.Regexp {
	const (
		year  = `(?:1[5-9]|20)\d\d`
		month = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|` +
			`oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)`
		gap   = `[-_. ]`
		hours = `(?:[-_. T]?(\d\d)(?:[-_.:h]?(\d\d)(?:[-_.:m]?(\d\d))?)?)?`
	)
	var all []*regexp.Regexp
	for _, pattern := range []string{
		`(?:^|\D)(` + year + `[-_./]\d\d?[-_./]\d\d?)` + hours,
		`(?:^|\D)(` + year + `\d{4})` + hours,
		`(?:^|\D)(\d\d?[-_.]\d\d?[-_.]` + year + `)` + hours,
		`(?:^|[^\da-z])(\d\d?` + gap + `?` + month + gap + `?` + year + `)`,
		`(?:^|[^a-z])(` + month + gap + `?(?:\d\d?,?` + gap + `)?` + year + `)`,
		`(?:^|\D)(` + year + gap + `?` + month + `(?:` + gap + `?\d\d?)?)`,
		`(?:^|\D)(` + year + `[-_]\d\d)`,
	} {
		all = append(all, regexp.MustCompile(`(?i)`+pattern+`(?:\D|$)`))
	}
	return all
})

var fourDigits = regexp.MustCompile(`\d{4}`)

// InName returns the date in a file name as a cell for a [Parser], or "".
func InName(name string) string {
	if !fourDigits.MatchString(name) {
		return ""
	}
	for i, pattern := range namePatterns() {
		match := pattern.FindStringSubmatch(name)
		if match == nil {
			continue
		}
		cell := match[1]
		if len(match) > 2 && match[2] != "" {
			cell += "T" + match[2] + (match[3] + "00")[:2] + (match[4] + "00")[:2]
		} else if !strings.ContainsAny(cell, "-_./ ") && i == 1 {
			cell += "T00" // not a number
		}
		if IsDate([]byte(cell)) {
			return cell
		}
		break
	}
	return ""
}
