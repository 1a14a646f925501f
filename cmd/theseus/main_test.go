package main

import (
	"errors"
	"os"
	"os/exec"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/theseus/theseus/internal/storetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"theseus": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", storetest.Root())
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"wrong": wrongUsage},
	})
}

// wrongUsage runs a command that must exit with 2.
func wrongUsage(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[0], args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != exitUsage {
		ts.Fatalf("want exit code %d, got %v", exitUsage, err)
	}
}
