package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/simulate"
)

func (a *app) newSimulateCommand() *cobra.Command {
	design, format, saved := simulate.Design{Rows: 30}, "csv", ""
	cmd := &cobra.Command{
		Use:   "simulate --model NAME",
		Short: "Write CSV data from a model's data-generating equation",
		Long: `Writes CSV that the same model reads. Each --input is a formula, which is evaluated for
every row. fidhost models NAME lists a model's inputs, and docs/studies.md the functions.
With --fit, it writes new responses for the rows of a saved fit, in that fit's own columns.`,
		Example: `  fidhost simulate --model gamma --n 10 --input shape=2 --input rate=0.5
  fidhost simulate --model binomial --input 'p=rbeta(5, 5)' --input trials=20 | fidhost --model binomial -
  fidhost simulate --fit life.fit --seed 2`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return core.Refuse("unexpected argument %q; simulate reads no file, and takes its inputs as --input NAME=FORMULA", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			config, err := a.loadConfig(cmd)
			if err != nil {
				return err
			}
			if err := checkOutputs(nil, config, input{"the saved fit", saved}); err != nil {
				return err
			}
			if cmd.Flags().Changed("fit") {
				return a.simulateFit(cmd, config.Search, saved, format)
			}
			if a.flags.model == "" {
				return core.Refuse("no model was named; add --model NAME, with one of: %s", strings.Join(config.Search.Names(), ", "))
			}
			found, err := config.Search.Find(a.flags.model)
			if err != nil {
				return err
			}
			var sample simulate.Sample
			design.Options, design.By = a.flags.settings.Options, a.flags.settings.By
			err = process.With(cmd.Context(), found, a.flags.timeout, func(model *process.Process) error {
				description, err := model.Describe(cmd.Context())
				if err != nil {
					return err
				}
				given := design.Inputs != nil
				design = simulate.Defaults(description, design)
				simulator, err := simulate.New(description, design)
				if err == nil {
					if given {
						tell(cmd.ErrOrStderr(), "note", simulator.Notes()...)
					}
					sample, err = simulator.Sample(cmd.Context(), model, core.Seed{a.flags.settings.Seed})
				}
				return err
			})
			if err != nil {
				return err
			}
			tell(cmd.ErrOrStderr(), "note", "the inputs are "+strings.Join(design.Inputs, "; "))
			return writeTable(cmd.OutOrStdout(), format, host.Table{Name: "data", Columns: sample.Data})
		},
	}
	cmd.Flags().Var(scalar(&design.Rows, "N", whole[int](1)).shown(), "n", "how many rows to make")
	cmd.Flags().Var(each(&design.Inputs, "NAME=FORMULA"), "input", "an input of the equation (repeatable; default: those of the model's example)")
	cmd.Flags().StringVar(&saved, "fit", "", "simulate from the `FILE` of --save-fit, in place of a model and its inputs")
	a.flags.share(cmd, "model", "set", "by", "seed")
	addFormat(cmd, &format)
	return cmd
}

func (a *app) simulateFit(cmd *cobra.Command, search discover.Search, path, format string) error {
	for _, name := range []string{"model", "n", "input", "set", "by"} {
		if cmd.Flags().Changed(name) {
			return core.Refuse("--fit gives the model, its inputs and the rows; leave out --%s", name)
		}
	}
	fit, err := readFit(path)
	if err != nil {
		return err
	}
	found, err := search.Find(fit.Model())
	if err != nil {
		return err
	}
	var columns []core.Column
	err = process.With(cmd.Context(), found, a.flags.timeout, func(model *process.Process) (err error) {
		columns, err = fit.Simulate(cmd.Context(), model, core.Seed{a.flags.settings.Seed})
		return err
	})
	if err != nil {
		return err
	}
	return writeTable(cmd.OutOrStdout(), format, host.Table{Name: "data", Columns: columns})
}
