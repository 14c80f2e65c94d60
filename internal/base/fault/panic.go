package fault

// A PanicError reports a transaction that panicked.
type PanicError struct {
	Cause string
	Stack []byte
}

func (e *PanicError) Error() string {
	return "a transaction panicked: " + e.Cause + " (either its code is at fault, or the database may be damaged, which oslcd check can tell)"
}
