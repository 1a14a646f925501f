package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/theseus/theseus/internal/storetest"
)

func TestTheDocumentedProgramRunsOutsideTheModule(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(storetest.Root(), name))
		storetest.Must(t, err)
		return string(text)
	}
	_, program, _ := strings.Cut(read("docs/library.md"), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	const module = "github.com/theseus/theseus"
	dir := t.TempDir()
	storetest.Write(t, dir, "main.go", program)
	storetest.Write(t, dir, "go.sum", read("go.sum"))
	storetest.Write(t, dir, "go.mod", strings.Replace(read("go.mod"), module, "outside", 1)+
		"require "+module+" v0.0.0\nreplace "+module+" => \""+filepath.ToSlash(storetest.Root())+"\"\n")
	cmd := exec.Command("go", "run", ".", filepath.Join(storetest.Root(), "testdata", "orchestra.csv"))
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), "2025-03-01 2 groups became L") {
		t.Fatalf("%v: %s", err, output)
	}
}
