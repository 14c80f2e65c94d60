// Package servers starts, loads and stops the programs that are measured, each
// on a free loopback port. It signals only the processes that it started.
package servers

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

const (
	startTimeout = 5 * time.Minute
	stopTimeout  = 20 * time.Second // then a process is killed
)

// A process is a child that ends with its context at the latest.
type process struct {
	cmd    *exec.Cmd
	log    string
	began  time.Time
	cancel context.CancelFunc

	done chan struct{}
	// These are set once done is closed.
	err     error
	elapsed time.Duration
}

// A command says how to start a process.
type command struct {
	program string
	args    []string
	dir     string
	env     []string  // added to this process's own
	log     string    // a file, since reading a pipe would disturb the measurement
	stdout  io.Writer // the log if nil
}

func (c command) start(ctx context.Context) (*process, error) {
	log, err := os.Create(c.log)
	if err != nil {
		return nil, err
	}
	defer log.Close()

	ctx, cancel := context.WithCancel(ctx)
	cmd := exec.CommandContext(ctx, c.program, c.args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.dir, log, log
	cmd.Env = append(cmd.Environ(), c.env...)
	if c.stdout != nil {
		cmd.Stdout = c.stdout
	}
	cmd.SysProcAttr = endWithParent()
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	cmd.WaitDelay = stopTimeout

	p := &process{cmd: cmd, log: c.log, began: time.Now(), cancel: cancel, done: make(chan struct{})}
	if err := cmd.Start(); err != nil {
		cancel()
		return nil, err
	}
	go func() {
		p.err = cmd.Wait()
		p.elapsed = time.Since(p.began)
		cancel()
		close(p.done)
	}()
	return p, nil
}

// stop ends the process and waits for it. It may be called again.
func (p *process) stop() {
	p.cancel()
	<-p.done
}

// await polls until ready returns true. It fails if the process exits, and stops
// the process after startTimeout.
func (p *process) await(ready func() bool) error {
	for !ready() {
		if time.Since(p.began) > startTimeout {
			p.stop()
			return p.failure(fmt.Errorf("not ready after %v", startTimeout))
		}
		select {
		case <-p.done:
			return p.failure(errors.New("ended before it was ready"))
		case <-time.After(2 * time.Millisecond):
		}
	}
	return nil
}

// explain adds the end of the process's log to err, if it has exited.
func (p *process) explain(err error) error {
	select {
	case <-p.done:
		return fmt.Errorf("%w\n%w", err, p.failure(fmt.Errorf("ended with %v", p.cmd.ProcessState)))
	case <-time.After(200 * time.Millisecond): // its sockets close before it is reaped
		return err
	}
}

// failure adds the end of the log to err, because the log may be in a folder
// that is about to be removed.
func (p *process) failure(err error) error {
	const shown = 3000
	log, _ := os.ReadFile(p.log) // err is reported even if there is no log
	log = bytes.TrimSpace(traceLine.ReplaceAll(log, nil))
	return fmt.Errorf("%s: %w\n%s", filepath.Base(p.cmd.Path), err, log[max(0, len(log)-shown):])
}

// freeAddrs returns different loopback addresses that nothing listens on.
func freeAddrs(count int) ([]string, error) {
	addrs := make([]string, count)
	for i := range addrs {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return nil, err
		}
		defer listener.Close()
		addrs[i] = listener.Addr().String()
	}
	return addrs, nil
}
