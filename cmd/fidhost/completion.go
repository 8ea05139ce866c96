package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/cmd/fidhost/internal/render"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/config"
)

// addCompletions teaches cobra's completion command the values of the flags.
func (a *app) addCompletions(root *cobra.Command) {
	for flag, complete := range map[string]cobra.CompletionFunc{
		"model":  a.completeModel,
		"set":    a.fromModel(optionCompletions),
		"col":    a.fromModel(roleCompletions),
		"format": cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp),
		"side":   cobra.FixedCompletions([]string{"both", "lower", "upper"}, cobra.ShellCompDirectiveNoFileComp),
		"table":  cobra.FixedCompletions([]string{"cdf", "quantiles", "units", "parameters", "differences"}, cobra.ShellCompDirectiveNoFileComp),
	} {
		cobra.CheckErr(root.RegisterFlagCompletionFunc(flag, complete))
	}

	// Left alone, cobra answers an unknown shell with help and success, which a
	// user would then save as a script.
	root.InitDefaultCompletionCmd()
	completion, _, err := root.Find([]string{"completion"})
	cobra.CheckErr(err)
	completion.Args = cobra.ArbitraryArgs
	completion.RunE = func(*cobra.Command, []string) error {
		return core.Refuse("name a shell: fidhost completion bash, fish, powershell or zsh")
	}
}

func (a *app) completeModel(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	c, err := config.Load(a.configPath, a.flags.set)
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	return c.Search.Names(), cobra.ShellCompDirectiveNoFileComp
}

// fromModel completes KEY=VALUE from the description of the model named so far.
func (a *app) fromModel(completions func(core.Description) []string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		c, err := config.Load(a.configPath, a.flags.set)
		if err != nil {
			return nil, cobra.ShellCompDirectiveError
		}
		description, err := a.describe(cmd.Context(), c.Search, a.flags.model)
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		var matches []string
		for _, completion := range completions(description) {
			if strings.HasPrefix(completion, typed) {
				matches = append(matches, render.Printable(completion))
			}
		}
		return matches, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

func optionCompletions(model core.Description) []string {
	var completions []string
	for _, option := range model.Options {
		if len(option.Choices) == 0 {
			completions = append(completions, cobra.CompletionWithDesc(option.Name+"=", option.Help))
		}
		for _, choice := range option.Choices {
			completions = append(completions, option.Name+"="+choice)
		}
	}
	return completions
}

func roleCompletions(model core.Description) []string {
	var completions []string
	for _, role := range append(slices.Concat(model.Layouts...), core.FreqRole()) {
		completions = append(completions, cobra.CompletionWithDesc(role.Name+"=", role.Help))
	}
	return completions
}
