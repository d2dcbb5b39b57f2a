package main

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"mprpbench/internal/config"
)

// pathKinds are what the help calls the value of a flag that takes a path.
var pathKinds = []string{"file", "files", "folder", "path"}

// expandHome puts the home folder for a first ~ in every flag that takes a path,
// since a shell does not in --out=~/results. It runs before every command.
func expandHome(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if kind, _ := pflag.UnquoteUsage(flag); !slices.Contains(pathKinds, kind) {
			return
		}
		list, isList := flag.Value.(pflag.SliceValue)
		if !isList {
			err = cmp.Or(err, flag.Value.Set(inHome(flag.Value.String())))
			return
		}
		var paths []string
		for _, text := range list.GetSlice() {
			paths = append(paths, inHome(text))
		}
		err = cmp.Or(err, list.Replace(paths))
	})
	return err
}

// inHome leaves a path that it cannot expand, such as ~name, for the command to judge.
func inHome(text string) string {
	if path, err := config.ParsePath(text); err == nil {
		return path
	}
	return text
}
