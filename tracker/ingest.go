package tracker

import (
	"context"
	"errors"
	"io"

	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/tracker/ingest"
)

// Options steer [Ingest] and [Append]. The zero value uses what the store
// remembers, or the defaults for a new one.
type Options struct {
	// Settings make the first run of a new store. Later they must agree with it.
	Settings
	// Run names the first run ("main"), or the run that Settings must agree with.
	Run string
	// Input says how to read the sources.
	Input ingest.Options
	// Attributes names a table of node attributes to add to the store.
	Attributes string
	// Threads limits parallel work; 0 means all cores. It never changes a result.
	Threads int
	// Progress, if set, is called after each step, on the caller's goroutine.
	Progress func(Progress)
}

// Progress says how far a long call has come.
type Progress struct {
	Step  int
	Label string
	// Done and Total are in the same unit. Total is 0 if it is unknown.
	Done, Total int64
}

// Summary says what an ingest did, also when it ends in an error.
type Summary struct {
	Input ingest.Report `json:"input"`
	// Added counts new steps, and Known those that were already stored.
	Added int `json:"added"`
	Known int `json:"known"`
	// Redone is the step that was the last, if it gained rows, and otherwise 0.
	Redone int `json:"redone"`
	// Steps and Nodes are the store's totals afterwards.
	Steps int `json:"steps"`
	Nodes int `json:"nodes"`
	// Small counts supplied communities that were left out for their size.
	Small int `json:"small"`
}

// Ingest adds the steps in sources: files, folders, archives, or "-" for
// standard input. Steps that are already stored are skipped, the last one may
// gain rows, and anything new for an earlier one is refused with [ErrClosed].
func Ingest(ctx context.Context, st *store.Store, sources []string, o Options) (summary Summary, err error) {
	w, err := st.Writer(ctx)
	if err != nil {
		return summary, err
	}
	defer w.Close()
	a, err := newAppender(st, w, o, o.Input.Communities)
	if err != nil {
		return summary, err
	}
	attributes, err := readAttributes(ctx, o.Attributes)
	if err != nil {
		return summary, err
	}
	if len(sources) > 0 || attributes == nil {
		var reader *ingest.Reader
		if reader, err = ingest.Open(ctx, sources, o.reading(a.remembered)); err != nil {
			return summary, err
		}
		err = a.finish(ctx, a.addAll(ctx, reader))
		a.summary.Input = reader.Report()
		err = errors.Join(err, reader.Close())
	}
	if err == nil && attributes != nil {
		err = attributes.commit(st, w)
	}
	return a.result(), err
}

func (o Options) reading(r remembered) ingest.Options {
	input := o.Input
	input.Remembered = r.Reading
	if input.Threads == 0 {
		input.Threads = o.Threads
	}
	return input
}

func (a *appender) addAll(ctx context.Context, reader *ingest.Reader) error {
	for {
		step, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		a.remembered.Reading = reader.Settings()
		label := step.Time.Label
		if err := a.add(ctx, step); err != nil {
			return err
		}
		reader.Recycle(step)
		if a.options.Progress != nil {
			done, total := reader.Progress()
			a.options.Progress(Progress{a.history.steps, label, done, total})
		}
	}
}
