// Package compat has only tests. They check oslcd's two promises for every
// release in [oslcd/internal/testutil/release.All]:
//
//   - A program written against the release keeps working: its exported Go names,
//     examples, commands, flags and the examples of its manual.
//   - Data that the release stored opens whole.
//
// They get each release from Git and build it, so they skip in an archive or a
// shallow clone. They test other processes, so they are left out of race builds.
package compat
