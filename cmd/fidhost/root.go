package main

import (
	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/config"
)

const rootHelp = `fidhost gives generalized fiducial confidence intervals: no prior, no tuning.

It reads a CSV, Excel, JSON or Parquet file, fits a model, and prints estimates with
their limits. With no file it fits the model's built-in example.

Results go to standard output; progress, notes and warnings to standard error.
Exit status: 0 success; 1 a failure of fidhost or a plugin; 2 bad usage or input;
3 a result was written, but it missed its precision or convergence check.`

const rootExamples = `  # List the models, and see what one reads
  fidhost models
  fidhost models poisson

  # Fit the built-in example, then your own data
  fidhost --model poisson
  fidhost --model poisson --data claims.csv

  # Columns with other names; the median p among units
  fidhost --model binomial trial.csv --col successes=cured --col trials=n --quantile 0.5

  # Each row's own estimate, for a spreadsheet
  fidhost --model poisson pumps.csv --table units --format csv

  # Keep a fit, and ask more of it later
  fidhost --model poisson claims.csv --save-fit claims.fit
  fidhost ask claims.fit --quantile 0.9 --plot claims.png

  # One rate for all units, with exact limits
  fidhost --model poisson pumps.csv --set mixing=none`

// app is the state that the subcommands share.
type app struct {
	configPath string
	flags      *fitFlags
}

func newRootCommand() *cobra.Command {
	a := &app{flags: newFitFlags()}
	root := &cobra.Command{
		Use:           "fidhost --model NAME [FILE]",
		Long:          rootHelp,
		Example:       rootExamples,
		Version:       core.Version,
		Args:          atMostOne("data file"),
		RunE:          a.fit,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Flags().SortFlags = false
	root.Flags().AddFlagSet(a.flags.set)
	root.PersistentFlags().AddFlag(a.flags.set.Lookup("timeout"))
	root.PersistentFlags().StringVar(&a.configPath, "config", "", "config `FILE` (default: fidhost/config.yaml in your config directory)")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return core.Refuse("%v; see %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(a.newModelsCommand(), a.newAskCommand(), a.newCompareCommand(), a.newSimulateCommand(), a.newStudyCommand(), a.newPluginCommand())
	a.addCompletions(root)
	return root
}

func atMostOne(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 {
			return core.Refuse("unexpected argument %q after %q: give one %s, and write a list with commas and no spaces; see %s --help",
				args[1], args[0], what, cmd.CommandPath())
		}
		return nil
	}
}

// loadConfig reads the config, which also fills in the flags that were not given.
func (a *app) loadConfig(cmd *cobra.Command) (*config.Config, error) {
	c, err := config.Load(a.configPath, a.flags.set)
	if err == nil && c.Hint != "" {
		tell(cmd.ErrOrStderr(), "note", c.Hint)
	}
	tell(cmd.ErrOrStderr(), "warning", a.flags.overridden()...)
	return c, err
}
