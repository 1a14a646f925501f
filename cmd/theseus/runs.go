package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/theseus/theseus/internal/table"
	"github.com/theseus/theseus/store"
	"github.com/theseus/theseus/store/snapshot"
	"github.com/theseus/theseus/tracker"
)

func runsCommand(g *globals) *cobra.Command {
	var format formatFlag
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List, compare, select and remove runs",
		Example: `  theseus runs
  theseus runs compare main strict
  theseus runs select strict
  theseus runs remove strict`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return g.withStore(cmd.Context(), store.Options{ReadOnly: true}, func(st *store.Store) error {
				return listRuns(cmd.Context(), g, st, format)
			})
		},
	}
	format.add(cmd)
	list := &cobra.Command{Use: "list", Short: "List the runs, as 'theseus runs' does", Args: cobra.NoArgs, RunE: cmd.RunE}
	format.add(list)
	cmd.AddCommand(list,
		changeRunCommand(g, "select", "Use this run when --run is not given", "Selected", tracker.SelectRun),
		changeRunCommand(g, "remove", "Remove a run; 'theseus compact' then returns its space", "Removed", tracker.RemoveRun),
	)
	return cmd
}

func changeRunCommand(g *globals, verb, short, past string, change func(context.Context, *store.Store, string) error) *cobra.Command {
	return &cobra.Command{
		Use:   verb + " NAME",
		Short: short,
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return g.writing(cmd.Context(), func(st *store.Store) error {
				if err := change(cmd.Context(), st, args[0]); err != nil {
					return err
				}
				g.notef("%s run %s.", past, args[0])
				return nil
			})
		},
	}
}

func listRuns(ctx context.Context, g *globals, st *store.Store, format formatFlag) error {
	columns := []table.Column{{Name: "run"}, {Name: "selected", Kind: table.Bool}, {Name: "stale", Kind: table.Bool}}
	for _, name := range []string{"steps", "communities", "lineages", "links", "merges", "splits", "returns"} {
		columns = append(columns, table.Column{Name: name, Kind: table.Int})
	}
	out := table.NewWriter(g.stdout, format.Format, append(columns, table.Column{Name: "settings"}), table.Options{})
	r := st.Reader()
	c := r.Catalog()
	for _, info := range c.Runs {
		run, err := r.Run(info.Name)
		if err != nil {
			return err
		}
		settings, err := tracker.RunSettings(info)
		found, tallyErr := run.Tally(ctx, 1)
		if err = errors.Join(err, tallyErr); err != nil {
			return err
		}
		err = out.Row(info.Name, info.Name == c.Selected, info.Stale, info.Steps, found.Communities, found.Lineages, found.Links,
			found.Events[snapshot.Merge], found.Events[snapshot.Split], found.Events[snapshot.Resurge], settings)
		if err != nil {
			return err
		}
		g.warnIfStale(c, info.Name)
	}
	return out.Close()
}
