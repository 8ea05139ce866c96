package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/cmd/fidhost/internal/scaffold"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/process"
	"github.com/fidhost/fidhost/host/table"
)

func (a *app) newPluginCommand() *cobra.Command {
	plugin := &cobra.Command{
		Use:   "plugin",
		Short: "Start a model of your own, or check one",
		RunE: func(*cobra.Command, []string) error {
			return core.Refuse("say what to do: fidhost plugin new NAME, or fidhost plugin check NAME")
		},
	}
	plugin.AddCommand(newScaffoldCommand(), a.newCheckCommand())
	return plugin
}

func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return core.Refuse("name the model: %s NAME", cmd.CommandPath())
	}
	return atMostOne("model")(cmd, args)
}

func newScaffoldCommand() *cobra.Command {
	language, sdk := "go", ""
	cmd := &cobra.Command{
		Use:     "new NAME",
		Short:   "Write a working plugin, with a test, in the new directory NAME",
		Example: "  fidhost plugin new pareto --lang python\n  fidhost plugin new pareto --sdk ~/src/fidhost",
		Args:    oneModel,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			project, build := scaffold.Project{Name: args[0], Dir: args[0]}, ""
			switch {
			case language == "python":
				interpreter, setup := scaffold.Interpreter(cmd.Context())
				err, build = project.Python(interpreter), setup
			case sdk == "":
				err = core.Refuse("a Go plugin builds against a clone of fidhost; add --sdk PATH, or --lang python, which needs none")
			default:
				err, build = project.Go(sdk), "  go build\n"
			}
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote a working model in %s. Next:\n  cd %[1]s\n%s"+
					"  fidhost --config fidhost.yaml plugin check %[1]s\n  fidhost --config fidhost.yaml --model %[1]s\n", project.Name, build)
			}
			return err
		},
	}
	cmd.Flags().Var(scalar(&language, "NAME", oneOf("go", "python")).shown(), "lang", "go or python")
	cmd.Flags().StringVar(&sdk, "sdk", "", "`PATH` of the clone of fidhost that a Go plugin builds against")
	return cmd
}

func (a *app) newCheckCommand() *cobra.Command {
	var data string
	var subject conform.Case
	cmd := &cobra.Command{
		Use:               "check NAME",
		Short:             "Test a plugin's mathematics, and how it talks to the host",
		Example:           "  fidhost plugin check gamma\n  fidhost plugin check gamma --set norm=2 --data awkward.csv",
		Args:              oneModel,
		ValidArgsFunction: a.completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			config, err := a.loadConfig(cmd)
			if err != nil {
				return err
			}
			if err := checkOutputs(nil, config, input{"the data", data}); err != nil {
				return err
			}
			found, err := config.Search.Find(args[0])
			if err != nil {
				return err
			}
			if data != "" {
				text, err := os.ReadFile(data)
				if err != nil || len(text) == 0 {
					return core.Refuse("cannot read any data from %s; check the path", data)
				}
				subject.CSV = string(text)
			}
			return process.With(cmd.Context(), found, a.flags.timeout, func(model *process.Process) error {
				return check(cmd, model, subject, found.Preset != nil)
			})
		},
	}
	cmd.Flags().StringVar(&data, "data", "", "check on this CSV `FILE`, with columns named after their roles, and not on the example")
	cmd.Flags().Var(pairs(&subject.Set, "KEY=VALUE"), "set", "an option of the model (repeatable)")
	return cmd
}

// check prints each finding as it comes. A fit goes first, since it also refuses options
// and data that the user got wrong.
func check(cmd *cobra.Command, model *process.Process, subject conform.Case, isPreset bool) error {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	fitErr := fitCase(ctx, model, subject)
	if isRefusal(fitErr) && (subject.CSV != "" || len(subject.Set) > 0) {
		return fitErr
	} else if isRefusal(fitErr) && isPreset {
		return fmt.Errorf("%w\nTo check it, give --data FILE, or give its entry an example, as in example: [x=row, slope=2, sd=1]", fitErr)
	}
	var findings []conform.Finding
	report := func(f conform.Finding) {
		if findings = append(findings, f); f.Err == nil {
			fmt.Fprintf(out, "ok    %s\n", f.Check)
		} else if ctx.Err() == nil {
			fmt.Fprintf(out, "FAIL  %s\n      %s\n", f.Check, render.Printable(f.Err.Error()))
		}
	}
	report(conform.Finding{Check: "the host fits the data", Err: fitErr})
	for finding := range conform.Check(ctx, model, subject) {
		report(finding)
	}
	all := len(findings)
	if failed := slices.DeleteFunc(findings, func(f conform.Finding) bool { return f.Err == nil }); len(failed) > 0 {
		return fmt.Errorf("it did not pass %d of %d checks", len(failed), all)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if printed := model.Printed(); printed != "" {
		tell(cmd.ErrOrStderr(), "note", "the plugin printed:\n"+printed)
	}
	fmt.Fprintf(out, "All %d checks passed.\n", all)
	return nil
}

// fitCase makes a short fit, as a user would.
func fitCase(ctx context.Context, model core.Model, subject conform.Case) (err error) {
	var data *table.Table
	if subject.CSV != "" {
		if data, err = table.Read(strings.NewReader(subject.CSV), "--data", table.Options{}); err != nil {
			return err
		}
	}
	settings := host.Defaults()
	settings.Options, settings.Draws, settings.Units = subject.Set, 400, true
	_, err = host.Fit(ctx, model, data, settings)
	return err
}
