package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
)

func (a *app) newModelsCommand() *cobra.Command {
	format := "text"
	cmd := &cobra.Command{
		Use:               "models [NAME]",
		Short:             "List the installed models, or show one's columns and options",
		Example:           "  fidhost models\n  fidhost models poisson",
		Args:              atMostOne("model"),
		ValidArgsFunction: a.completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := a.loadConfig(cmd)
			if err != nil {
				return err
			}
			if len(args) == 0 {
				return a.listModels(cmd, config.Search, format)
			}
			if format == framesFormat {
				return core.Refuse("--format frames gives the list of models; leave out %s, or the flag", args[0])
			}
			description, err := a.describe(cmd.Context(), config.Search, args[0])
			if err != nil {
				return err
			}
			return render.Model(cmd.OutOrStdout(), description)
		},
	}
	addFormat(cmd, &format)
	return cmd
}

// listModels asks every plugin for its summary. One that is broken is listed as such.
func (a *app) listModels(cmd *cobra.Command, search discover.Search, format string) error {
	names := search.Names()
	if len(names) == 0 {
		tell(cmd.ErrOrStderr(), "note", "no model is installed; in a clone of fidhost, run: go install ./cmd/... ./plugins/...")
		return nil
	}
	summaries := make([]string, len(names))
	var asking sync.WaitGroup
	for i, name := range names {
		asking.Go(func() {
			description, err := a.describe(cmd.Context(), search, name)
			if err != nil {
				description.Summary = "BROKEN: " + err.Error()
			}
			summaries[i], _, _ = strings.Cut(description.Summary, "\n")
		})
	}
	asking.Wait()
	if err := cmd.Context().Err(); err != nil {
		return err
	}

	if format == framesFormat {
		return render.TableFrames(cmd.OutOrStdout(), host.Table{Name: "models", Columns: []core.Column{{Name: "name", Texts: names}, {Name: "summary", Texts: summaries}}})
	}
	out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for i, name := range names {
		fmt.Fprintf(out, "%s\t%s\n", name, render.Printable(summaries[i]))
	}
	return out.Flush()
}

// describeTimeout is the default timeout of a plugin that is only asked what it is.
const describeTimeout = 10 * time.Second

func (a *app) describe(ctx context.Context, search discover.Search, name string) (description core.Description, err error) {
	found, err := search.Find(name)
	if err != nil {
		return description, err
	}
	err = process.With(ctx, found, cmp.Or(a.flags.timeout, describeTimeout), func(model *process.Process) (err error) {
		description, err = model.Describe(ctx)
		return err
	})
	return description, err
}
