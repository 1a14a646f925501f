package snapshot

// Clock says what the times of steps measure.
type Clock uint8

// The clocks.
const (
	Untimed  Clock = iota // steps have only an order and a label
	Numeric               // plain numbers, such as years or seconds from a start
	Calendar              // seconds since 1970-01-01 UTC
)

// Time says when a step is.
type Time struct {
	// Label is the time as people see it: "2004-04-15", "604800" or "t03".
	Label string
	Clock Clock
	// Start and End bound a window, End excluded. They are equal for an instant.
	Start, End float64
}
