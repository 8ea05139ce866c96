package core

// Regression declares that a model's response depends on the covariates through xβ, where a row's
// x is coded by a schema. Package regress learns one, and codes rows by it.
type Regression struct {
	Schema Schema

	// Coefficients names the parameter of each of the schema's columns, the intercept's first. One
	// that a fit does not report counts as 0.
	Coefficients []string

	// Link names the function of package formula that takes a typical response to xβ, such as log or
	// qlogis. It is empty if they are the same.
	Link string
}

// Schema is what a formula has learnt from the data. It codes any rows as it did those.
type Schema struct {
	// Response is the function of the columns that is modelled, and has no name if that is the
	// response as it stands. Of is what the formula calls the response's column.
	Response Variable
	Of       string

	Variables []Variable
	Intercept bool
	Terms     []Term
	Offsets   []Variable
}

// Variable is a covariate, or a function of some.
type Variable struct {
	Name string // as in log(x)

	// Expression gives its values in the language of package formula, with numbers in place of
	// whatever was learnt, such as a centre. It is empty for the covariate of that name.
	Expression string

	Levels []string // of a factor, with the reference first; nil for numbers
}

// Term is some columns of a design, which enter or leave a model together.
type Term struct {
	Name    string // as in a:x
	Columns []Product
}

// Product is one column of a design.
type Product struct {
	Name  string // as in a_high:x
	Parts []Part
}

// Part is a variable in a product: its numbers, or for a factor, 1 at one level and otherwise 0.
type Part struct{ Variable, Level int }
