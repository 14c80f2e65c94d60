package resource

// VisibleVersion returns a version at which all that the caller sees was as it is now. Unlike
// Version, it does not count the changes that are hidden from them, so a page may hold it.
func (r *Reader) VisibleVersion() uint64 {
	version, _ := r.latestVisibleChange(r.ScopeKey())
	return version
}
