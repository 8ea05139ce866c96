package core

import "fmt"

// InputError is a fault in what the user gave, as opposed to a failure of the
// program. It keeps its type across the plugin boundary, and the command exits
// with status 2 on it.
type InputError struct {
	// Row is the row of Data at fault, counted from 1, or 0 if no one row is.
	// The host turns it into a file name and line.
	Row int

	// Message says what was found and what to do.
	Message string
}

func (e *InputError) Error() string {
	if e.Row > 0 {
		return fmt.Sprintf("row %d: %s", e.Row, e.Message)
	}
	return e.Message
}

// Refuse returns an [InputError] with a formatted message.
func Refuse(format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...)}
}

// RefuseRow returns an [InputError] about the row at an index of [Data].
func RefuseRow(index int, format string, args ...any) error {
	return &InputError{Row: index + 1, Message: fmt.Sprintf(format, args...)}
}
