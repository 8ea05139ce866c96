package main

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/discover"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/table"
)

func (a *app) newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare --model NAME --model NAME FILE",
		Short: "Give the fiducial probabilities of models on one data set",
		Example: `  fidhost compare --model gamma --model weibull:location=0 --model normal life.csv --quantile 0.1
  fidhost compare --model linreg:predictors=x --model linreg:predictors=x,z --model cauchyreg line.csv`,
		Args: atMostOne("data file"),
		RunE: a.compare,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(each(&a.flags.compared, "NAME[:KEY=VALUE]"), "model", "a model, with any options of its own (repeatable)")
	a.flags.share(cmd, "data", "sheet", "skip", "decimal", "missing", "drop-missing", "summary-rows", "event", "censoring", "dates", "col", "set", "level", "quantile", "format", "table", "plot", "title", "xlab", "ylab", "size", "report", "ess", "seed", "threads")
	return cmd
}

func (a *app) compare(cmd *cobra.Command, args []string) error {
	config, err := a.loadConfig(cmd)
	if err != nil {
		return err
	}
	f := a.flags
	f.saveDraws, f.saveFit, f.settings.KeepUnitDraws, f.settings.Side = "", "", false, host.Both // a config may have set them for fits
	if err := f.complete(config, args); err != nil {
		return err
	}
	candidates, plugins := make([]host.Candidate, len(f.compared)), make([]discover.Plugin, len(f.compared))
	for i, text := range f.compared {
		if candidates[i], err = host.ParseCandidate(text); err != nil {
			return err
		}
		if plugins[i], err = config.Search.Find(candidates[i].Name); err != nil {
			return err
		}
	}

	var running []*process.Process
	closeAll := func() (err error) {
		for _, p := range running {
			err = errors.Join(err, p.Close())
		}
		return err
	}
	for i, found := range plugins {
		p, err := process.Start(cmd.Context(), found, f.timeout)
		if err != nil {
			return errors.Join(err, closeAll())
		}
		running, candidates[i].Model = append(running, p), p
	}
	result, err := f.readAndCompare(cmd, candidates)
	if err := cmp.Or(closeAll(), err); err != nil {
		return err
	}
	o, err := f.draw(cmd.Context(), result)
	if err != nil {
		return err
	}
	return f.write(cmd, o)
}

// readAndCompare keeps the columns that any of the models may use.
func (f *fitFlags) readAndCompare(cmd *cobra.Command, candidates []host.Candidate) (*host.Result, error) {
	var needs []func(string) bool
	for _, c := range candidates {
		description, err := c.Model.Describe(cmd.Context())
		if err != nil {
			return nil, err
		}
		settings := f.settings
		settings.Options = maps.Clone(settings.Options)
		maps.Copy(settings.Options, c.Options)
		needs = append(needs, host.Needs(description, settings))
	}
	data, err := readData(cmd, f.data, table.Reader{Options: f.reading, Needs: func(header string) bool {
		return slices.ContainsFunc(needs, func(needs func(string) bool) bool { return needs(header) })
	}})
	if err != nil {
		return nil, err
	}
	return host.Compare(cmd.Context(), candidates, data, f.settings)
}
