package tracker

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/tracker/ingest"
)

// ErrConflict is wrapped by the error for a setting that differs from the one
// that the store remembers. It is the same error as [ingest.ErrConflict].
var ErrConflict = ingest.ErrConflict

// remembered is what a catalog keeps about the input.
type remembered struct {
	Reading ingest.Settings `json:"reading"`
	// MinSize divides supplied communities between their detection and the leftovers.
	MinSize int `json:"min_size,omitempty"`
	// Ascending says that each step's label precedes the next, so that a label
	// beyond the last is known to be new without a look at the others.
	Ascending bool `json:"ascending,omitempty"`
}

func recall(c store.Catalog) (r remembered, err error) {
	if len(c.Input) > 0 {
		if err := json.Unmarshal(c.Input, &r); err != nil {
			return r, fmt.Errorf("the store's input settings: %w", err)
		}
	}
	return r, nil
}

func (r remembered) windowed() bool { return r.Reading.Window != "" }

// found gives a store without runs its first one.
func found(c *store.Catalog, r *remembered, o Options, supplied bool) error {
	s := o.Settings
	switch {
	case supplied && s.Detect != "" && s.Detect != Supplied:
		return fmt.Errorf("%w: --detect %s cannot go with --communities; ingest first, then use `theseus retrack --run NAME --detect %[2]s`", ErrSettings, s.Detect)
	case supplied:
		s.Detect = Supplied
	case s.Detect == Supplied:
		return fmt.Errorf("%w: --detect supplied needs --communities", ErrSettings)
	}
	s, err := s.resolve()
	if err != nil {
		return err
	}
	run, err := s.newRun(cmp.Or(o.Run, firstRun))
	if err = errors.Join(err, checkName(run.Name)); err != nil {
		return err
	}
	run.Detection, run.ID = c.LastID+1, c.LastID+2
	c.Runs, c.Selected, c.LastID = []store.Run{run}, run.Name, run.ID
	if supplied {
		c.Supplied, r.MinSize = run.Detection, s.MinSize
	}
	return nil
}

// agree checks that the settings given are those of the named run or, if none
// is named, of some run.
func agree(c store.Catalog, o Options) error {
	first, err := c.Run(o.Run)
	if err != nil {
		return fmt.Errorf("%w; make a new run with `theseus retrack --run NAME`", err)
	}
	refusal := differs(first, o.Settings)
	for _, run := range c.Runs {
		if o.Run == "" && refusal != nil && differs(run, o.Settings) == nil {
			return nil
		}
	}
	return refusal
}

func differs(run store.Run, given Settings) error {
	stored, err := RunSettings(run)
	if err != nil {
		return err
	}
	wanted, err := given.over(stored).resolve()
	if err != nil || wanted.String() == stored.String() {
		return err
	}
	return fmt.Errorf("%w: run %s was made with %s, not %s; leave the flag out, or try it in a new run with `theseus retrack --run NAME`",
		ErrConflict, run.Name, stored.beyond(wanted), wanted.beyond(stored))
}
