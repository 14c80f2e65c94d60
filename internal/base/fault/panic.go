package fault

// A PanicError reports a transaction that panicked.
type PanicError struct {
	Cause string
	Stack []byte
}

func (e *PanicError) Error() string {
	return "the database may be damaged, which oslcd check can tell: " + e.Cause
}
