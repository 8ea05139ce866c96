package core

// MixingOption returns the option by which a user chooses between the two targets
// of [Counts]. A model that lists it reads it with [Options.Common].
func MixingOption() Option {
	return Option{
		Name:    "mixing",
		Help:    "nonparametric: each unit has its own parameter; none: all share one",
		Kind:    Text,
		Choices: []string{"nonparametric", "none"},
		Default: "nonparametric",
	}
}

// Common reports whether the user asked for one parameter common to all units.
func (o Options) Common() bool { return o.Texts["mixing"] == "none" }
