// Theseus stores and answers questions about how a network's communities evolve.
// Run "theseus --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/theseus/theseus/tracker"
)

const (
	exitOK = iota
	exitFailure
	exitUsage
)

// gracePeriod is how long an interrupted command gets to tidy up. The store is
// safe without it.
const gracePeriod = 3 * time.Second

func main() {
	defer runtime.KeepAlive(limitGarbage())
	signal.Ignore(syscall.SIGPIPE) // a closed pipe becomes EPIPE, and a quiet success
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(gracePeriod)
		os.Exit(exitCode(context.Canceled, os.Stderr))
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	g := &globals{stdin: stdin, stdout: stdout, stderr: stderr}
	root := newRoot(g)
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && (!g.started || errors.Is(err, tracker.ErrSettings)) {
		err = usageError{err}
	}
	code := exitCode(err, stderr)
	if code == exitUsage {
		fmt.Fprintf(stderr, "See `%s --help`.\n", cmd.CommandPath())
	}
	return code
}

// usageError marks a command line that is wrong whatever the files hold.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exitCode reports an error, and returns the exit code that goes with it.
func exitCode(err error, stderr io.Writer) int {
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "theseus: interrupted; run the same command again to finish")
		return exitFailure
	}
	fmt.Fprintln(stderr, "theseus:", err)
	if _, wrong := errors.AsType[usageError](err); wrong {
		return exitUsage
	}
	return exitFailure
}
