package main

import (
	"encoding/json"
	"io"

	"github.com/spf13/cobra"

	"github.com/theseus/theseus/internal/table"
)

// formatFlag is --format for a command that prints a result.
type formatFlag struct{ table.Format }

func (f *formatFlag) add(cmd *cobra.Command) {
	f.Format = table.Text
	cmd.Flags().Var(f, "format", "print the result as a table, or as csv, json or jsonl")
	complete(cmd, "format", "table", "csv", "json", "jsonl")
}

func (f *formatFlag) Set(text string) (err error) {
	if f.Format, err = table.ParseFormat(text); err != nil || f.Format == table.Parquet {
		return usagef("choose from table, csv, json, jsonl")
	}
	return nil
}

func (f *formatFlag) String() string { return string(f.Format) }
func (f *formatFlag) Type() string   { return "format" }

func (f *formatFlag) isJSON() bool { return f.Format == table.JSON || f.Format == table.JSONL }

// writeJSON prints a result that is one object: indented, or for jsonl on one line.
func (f *formatFlag) writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	if f.Format == table.JSON {
		encoder.SetIndent("", "  ")
	}
	return encoder.Encode(value)
}
