package value

import "unsafe"

// A message is a string whose wording the language leaves open, such as one
// that a builtin has thrown. It records that its text was read.
//
// A script may store such a string, pass it on or test its class, and still
// behave the same everywhere. Only reading the text matters, and every reader
// goes through AsText. A message sets a flag there, because calling a function
// would stop the compiler from inlining AsText.
type message struct {
	text    string
	wasRead *bool
}

const messageTag = stringTag | 2<<32

// Message makes a string that sets *wasRead whenever its text is read.
func Message(text string, wasRead *bool) Value {
	return Value{unsafe.Pointer(&message{text, wasRead}), messageTag}
}

func (m *message) read() string {
	*m.wasRead = true
	return m.text
}
