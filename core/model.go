package core

import "context"

// Model is a family of distributions: the one interface a plugin implements.
type Model interface {
	// Describe says what the model is and what it reads.
	Describe(ctx context.Context) (Description, error)

	// Bind checks data and options and joins them into a problem. The host has
	// already held every value to its Kind, so Bind checks only what involves
	// several values, and reports it with Refuse or RefuseRow.
	Bind(ctx context.Context, data Data, options Options) (Problem, error)
}

// Description is what the host needs to read a model's input and write its help.
type Description struct {
	Name     string // lower case, as in --model NAME
	Version  string
	Summary  string // one line, for the list of models
	Details  string // a paragraph, for the model's help page
	Citation string // the source of the method

	// Layouts lists the sets of columns that the model reads, best first.
	Layouts []Layout

	// Ordered says that the order of rows is data. They then come as in the file, and unmerged.
	Ordered bool

	Options []Option
	Example Example

	// Inputs lists what the model's [Equation] reads. It is nil if there is none.
	Inputs []Role

	// Axes are phrases that tie a word of [Table.Axes] to the user's columns. Each starts with that word,
	// and has roles in braces: "rate ({count} per {exposure})". The first whose roles are played is used.
	Axes []string
}

// Layout is one set of columns. Every layout also takes the column freq, which
// the host reads into [Data.Freq].
type Layout []Role

// Role is the part that a column plays in a model.
type Role struct {
	Name     string
	Help     string
	Kind     Kind
	Optional bool

	// Synonyms are other headers that can only mean this role. The host takes one if no
	// column has the role's own name, and no other column or role competes.
	Synonyms []string

	// Cues are words of a header that hint at an optional role. The host never takes such a
	// column unasked, but points it out if it goes unused and its values suit.
	Cues []string

	// Decoys are columns that are easily mistaken for this role.
	Decoys []Decoy
}

// Decoy is a kind of column that looks as if it could play a role, and cannot. The host warns of
// one that is given the role, or that goes unused while the role is absent.
type Decoy struct {
	Words  []string // of its header
	Beside string   // if not empty, it is a decoy only when that other role is played
	Advice string   // as in "a variance; give its square root"
}

// FreqRole returns the role that the host adds to every layout.
func FreqRole() Role {
	return Role{
		Name: "freq", Help: "how many identical units the row stands for; 1 if absent", Kind: Count, Optional: true,
		Synonyms: []string{"frequency", "weight", "weights", "qty", "quantity", "count", "number in state"},
		Cues:     []string{"n", "frequency", "frequencies", "count", "counts", "number of", "no of", "num", "qty"},
	}
}

// Option is a setting of a model, given as --set NAME=VALUE.
type Option struct {
	Name    string
	Help    string
	Kind    Kind
	Choices []string // the values allowed, for a Text option; empty allows any
	Default string   // as a user would type it; empty leaves the option unset

	// Labels says that the value lists covariates whose cells are labels. Such a column comes as
	// numbers only if that keeps all its labels apart.
	Labels bool

	// Formula says that the value is one of package formula. The first column of its response then
	// plays the layout's first role, and the others that it names are covariates.
	Formula bool

	// Equation says that the value is a data-generating equation of that package. Its response then gives the values of a model of
	// censored data, and its other names that are columns are covariates, under those names.
	Equation bool
}

// Kind is the set of values that a column or an option may hold.
type Kind int

// The kinds. Their numbers are part of the plugin protocol.
const (
	Real     Kind = iota // a finite number
	Positive             // a finite number above 0
	Count                // a whole number from 0 to MaxCount
	Text                 // any text

	LeftEnd   // a finite number, or -Inf where the user left the end open
	RightEnd  // a finite number, or +Inf where the user left the end open
	Indicator // 1 if an event happened and 0 if not, however the user spelt them

	// Covariates is any number of columns, each of numbers or of text: those that the
	// option with the role's name lists, or else all that play no other role.
	Covariates

	lastKind = iota - 1
)

// String describes the kind to a user.
func (k Kind) String() string {
	switch k {
	case Real:
		return "a number"
	case Positive:
		return "a number above 0"
	case Count:
		return "a whole number, 0 or more"
	case LeftEnd:
		return "a number, or nothing for an open end"
	case RightEnd:
		return "a number, or Inf or nothing for an open end"
	case Indicator:
		return "1 or 0, yes or no, true or false"
	case Covariates:
		return "columns of numbers or text"
	default:
		return "text"
	}
}

// MaxCount is the largest value of kind [Count]. Up to it, a float64 holds a
// count and its neighbours exactly.
const MaxCount = 1e15

// Example is the data set that is fitted when the user gives none.
type Example struct {
	Note string // says that the data are simulated, and how, or credits them
	CSV  string

	// Options are those that the example needs, as a user would type them.
	Options map[string]string

	// Truth holds the parameters among the equation's inputs, at values that suit the
	// example's design. They are the defaults of a simulation.
	Truth map[string]float64

	// Inputs are the defaults of a simulation where Truth is not enough: all the inputs, each
	// as NAME=FORMULA.
	Inputs []string
}

// Problem is a model bound to one data set. A contract that the model does not
// meet is nil. It needs Solver, Counts or Density to be fitted.
type Problem struct {
	// Counts is the monotone inverse set, and Density the Jacobian and the tuple
	// inverse. The shared engines solve either when Solver is nil.
	Counts  *Counts
	Density *Density

	// Solver is the model's own method. It may also be [Questions].
	Solver Solver

	// Regression is optional. It gives the fit a figure of its line, and simulation at its covariates.
	Regression *Regression

	// Inputs is optional, and serves to simulate from a fit. The host finds an input of the [Equation]
	// among the columns, parameters, tables by row and options, by its name. This gives any others,
	// with a value for each of the fit's Rows.
	Inputs func(ctx context.Context, fit Estimates) ([]Column, error)
	// Notes say how the data were understood, and Warnings why the result may
	// mislead. Each is a sentence for the user.
	Notes, Warnings []string

	// Delay, if not empty, says that the fit will be long. The host shows it before it plans.
	Delay string

	// Release, if set, is called when the problem and its chains are no longer needed.
	Release func(context.Context)
}
