package fault

import "slices"

// A sentinel is an error of a public package that stands for some messages.
type sentinel struct {
	text     string
	messages []*Message
}

// Sentinel returns an error with a plain text, which errors.Is finds in each error made from one of the messages.
func Sentinel(text string, messages ...*Message) error { return &sentinel{text, messages} }

func (s *sentinel) Error() string { return s.text }

// Is reports whether target is a sentinel that stands for the message.
func (m *Message) Is(target error) bool {
	s, ok := target.(*sentinel)
	return ok && slices.Contains(s.messages, m)
}
