package servers

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"go.etcd.io/bbolt"
)

// A CommandTime is how long a command's process ran.
type CommandTime struct {
	Init time.Duration // to initialize its packages, which every command does alike
	Work time.Duration // all the rest
}

// initLine is in the trace of GODEBUG=inittrace=1. It says when a package's initialization began.
var initLine = regexp.MustCompile(`(?m)^init \S+ @(\d+)\S* ms.*\n`)

// Command runs a short command, inside the directory's server if one runs, and returns the last line of its output.
func (o Oslcd) Command(ctx context.Context, args ...string) (string, CommandTime, error) {
	cmd := exec.CommandContext(ctx, o.Program, append(args, "--data", o.Dir)...)
	cmd.Env = append(cmd.Environ(), "GODEBUG=inittrace=1")
	began := time.Now()
	output, err := cmd.CombinedOutput()
	elapsed, init := time.Since(began), time.Duration(greatest(initLine, output))*time.Millisecond
	text := strings.TrimSpace(initLine.ReplaceAllString(string(output), ""))
	if err != nil {
		return "", CommandTime{}, fmt.Errorf("oslcd %s: %w: %s", strings.Join(args, " "), err, text)
	}
	return text[strings.LastIndexByte(text, '\n')+1:], CommandTime{init, elapsed - init}, nil
}

// UsedBytes returns the size of the store's pages that are in use. The size of the file
// would not show a small write, since it grows in large steps. No server may have it open.
func (o Oslcd) UsedBytes() (used int64, err error) {
	db, err := bbolt.Open(filepath.Join(o.Dir, "oslcd.db"), 0, &bbolt.Options{ReadOnly: true, PreLoadFreelist: true, Timeout: time.Second})
	if err != nil {
		return 0, err
	}
	defer db.Close()
	err = db.View(func(tx *bbolt.Tx) error {
		used = tx.Size() - int64(db.Stats().FreePageN)*int64(db.Info().PageSize)
		return nil
	})
	return used, err
}

// In returns the same server, for requests by Get in the configuration with a URI.
func (s *Server) In(configuration string) *Server {
	in := *s
	in.context = []string{"Configuration-Context: " + configuration}
	return &in
}
