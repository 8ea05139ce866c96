package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/process"
)

// questionFlags ask something of a fit. One that is not given stays as it was in the fit.
var questionFlags = map[string]func(fit *host.Settings, given host.Settings){
	"level":    func(fit *host.Settings, given host.Settings) { fit.Level = given.Level },
	"side":     func(fit *host.Settings, given host.Settings) { fit.Side = given.Side },
	"at":       func(fit *host.Settings, given host.Settings) { fit.At = given.At },
	"quantile": func(fit *host.Settings, given host.Settings) { fit.Quantiles = given.Quantiles },
	"derive":   func(fit *host.Settings, given host.Settings) { fit.Derive = redefined(fit.Derive, given.Derive) },
	"predict":  func(fit *host.Settings, given host.Settings) { fit.Predict = given.Predict },
	"ess":      func(fit *host.Settings, given host.Settings) { fit.ESS, fit.Draws = given.ESS, given.Draws },
	"draws":    func(fit *host.Settings, given host.Settings) { fit.ESS, fit.Draws = given.ESS, given.Draws },
}

func (a *app) newAskCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ask FILE",
		Short: "Ask more of a fit that --save-fit has kept",
		Long: `Answers from the saved draws, and needs no data file. With no question it prints the fit's own
tables. If the draws are too few for a new question, the chains are extended.`,
		Example: `  fidhost --model gamma life.csv --save-fit life.fit
  fidhost ask life.fit --quantile 0.1 --level 0.9 --plot life.png`,
		Args: atMostOne("saved fit"),
		RunE: a.ask,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&a.flags.asked, "fit", "", "the saved fit, if its `FILE` is not the argument")
	a.flags.share(cmd, "level", "side", "at", "quantile", "derive", "predict", "new", "decimal", "format", "table",
		"plot", "title", "xlab", "ylab", "size", "report", "save-fit", "save-draws", "save-units", "ess", "draws", "threads")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if name, unknown := strings.CutPrefix(err.Error(), "unknown flag: --"); unknown && a.flags.set.Lookup(name) != nil {
			return core.Refuse("--%s says what to fit, and a saved fit has settled that; to change it, fit the data again", name)
		}
		return cmd.Root().FlagErrorFunc()(cmd, err)
	})
	return cmd
}

func (a *app) ask(cmd *cobra.Command, args []string) error {
	config, err := a.loadConfig(cmd)
	if err != nil {
		return err
	}
	f := a.flags
	if len(args) == 1 && f.asked == "" {
		f.asked = args[0]
	} else if len(args) == 1 || f.asked == "" {
		return core.Refuse("name one saved fit, as in fidhost ask life.fit; make one with --save-fit")
	}
	fit, err := readFit(f.asked)
	if err != nil {
		return err
	}
	given := f.settings
	f.model, f.data, f.settings = fit.Model(), "", fit.Settings()
	f.settings.Table, f.settings.KeepUnitDraws, f.settings.Threads = given.Table, given.KeepUnitDraws, given.Threads
	for name, set := range questionFlags {
		if f.set.Changed(name) { // a config's defaults are for new fits
			set(&f.settings, given)
		}
	}
	if err := f.complete(config, nil); err != nil {
		return err
	}
	return f.run(cmd, config.Search, func(model *process.Process) (*host.Result, error) {
		return fit.Ask(cmd.Context(), model, f.settings)
	})
}

// redefined returns some definitions of the form NAME=EXPRESSION with others, which replace any of their names.
func redefined(old, given []string) []string {
	nameOf := func(definition string) string {
		name, _, _ := strings.Cut(definition, "=")
		return strings.TrimSpace(name)
	}
	all := slices.Clone(old)
	for _, definition := range given {
		if i := slices.IndexFunc(old, func(other string) bool { return nameOf(other) == nameOf(definition) }); i >= 0 {
			all[i] = definition
		} else {
			all = append(all, definition)
		}
	}
	return all
}

func readFit(path string) (*host.Fitted, error) {
	return readFile(path, "saved fit", host.ReadFitted)
}
