package console

import (
	"context"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"
)

// The socket has a folder of its own, which denies others access from the moment
// that the socket exists, whatever the mode of the data directory.
const (
	socketFolder = "admin"
	socketName   = "socket"
)

// withAddress calls use with an address of a data directory's socket. Addresses
// are short, so on Linux a long path is reached through an open descriptor.
func withAddress(dir string, use func(address string) error) error {
	const longest = 100
	folder := filepath.Join(dir, socketFolder)
	if address := filepath.Join(folder, socketName); len(address) <= longest || runtime.GOOS != "linux" {
		return use(address)
	}
	opened, err := os.Open(folder)
	if err != nil {
		return err
	}
	defer opened.Close()
	return use(fmt.Sprintf("/proc/self/fd/%d/%s", opened.Fd(), socketName))
}

// Listen runs the commands that arrive on a data directory's socket, which the
// caller must hold. run returns a command's exit status. stop cancels the commands
// under way, and waits for them.
func Listen(dir string, run func(context.Context, *Console) int) (stop func(), err error) {
	folder := filepath.Join(dir, socketFolder)
	path := filepath.Join(folder, socketName)
	_ = os.Remove(path) // left by a killed server; if this fails, so does ListenUnix
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	if err := os.Chmod(folder, 0o700); err != nil {
		return nil, err
	}
	var listener *net.UnixListener
	err = withAddress(dir, func(address string) (err error) {
		listener, err = net.ListenUnix("unix", &net.UnixAddr{Name: address})
		return err
	})
	if err != nil {
		return nil, err
	}
	listener.SetUnlinkOnClose(false) // an address through a descriptor is no longer valid then
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	stop = func() {
		cancel()
		_ = listener.Close() // which ends the loop below
		running.Wait()
		_ = os.Remove(path)
		_ = os.Remove(folder) // the next server may run as another user
	}
	if err := os.Chmod(path, 0o600); err != nil {
		stop()
		return nil, err
	}
	running.Go(func() {
		for ctx.Err() == nil {
			connection, err := listener.Accept()
			if err == nil {
				running.Go(func() { serve(ctx, connection, run) })
			} else if ctx.Err() == nil {
				time.Sleep(100 * time.Millisecond) // out of descriptors, for now
			}
		}
	})
	return stop, nil
}

// Forward has the server that holds a data directory run the console's command,
// and returns its exit status. It reports false, and has done nothing, if no
// server listens there.
func (c *Console) Forward(ctx context.Context, dir string) (status int, forwarded bool, err error) {
	var connection net.Conn
	dialErr := withAddress(dir, func(address string) (err error) {
		connection, err = new(net.Dialer).DialContext(ctx, "unix", address)
		return err
	})
	if dialErr != nil {
		return 0, false, nil
	}
	defer connection.Close()
	stop := context.AfterFunc(ctx, func() { _ = connection.Close() })
	defer stop()
	status, err = c.answerRequests(newWire(connection))
	switch {
	case err == nil:
		return status, true, nil
	case ctx.Err() != nil:
		return status, true, ctx.Err()
	}
	return status, true, fmt.Errorf("the server ended before the command did, so it may or may not have taken effect: %w", err)
}
