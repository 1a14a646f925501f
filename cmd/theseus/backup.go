package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/theseus/theseus/store"
)

func backupCommand(g *globals) *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:     "backup FILE",
		Short:   "Write a consistent, verified copy of the store",
		Long:    `Backup copies the store to a new file, which is itself a store. It never overwrites a file.`,
		Example: `  theseus backup monday.db`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if (len(args) == 1) == (output != "") {
				return usagef("name one file for the copy")
			}
			path := cmp.Or(append(args, output)...)
			return g.withStore(cmd.Context(), store.Options{ReadOnly: true}, func(st *store.Store) error {
				if err := st.Backup(cmd.Context(), path); err != nil {
					return err
				}
				g.notef("Copied %s to %s (%s).", g.db, path, fileSize(path))
				return nil
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "another way to name the `file`")
	return cmd
}
