package main

import (
	"io"
	"time"

	"github.com/schollz/progressbar/v3"

	"oslcd/cmd/oslcd/internal/console"
)

// A progress shows how far an import is: first in bytes read, then in records
// stored. It is nil, and shows nothing, unless standard error is a terminal.
type progress struct {
	out     io.Writer
	size    int64 // of all files; -1 if unknown
	bar     *progressbar.ProgressBar
	storing bool
}

func newProgress(c *console.Console) *progress {
	if !c.Terminal {
		return nil
	}
	return &progress{out: c.Err}
}

func (p *progress) begin(description string, total int64, inBytes bool) {
	p.finish()
	p.bar = progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(description), progressbar.OptionShowBytes(inBytes),
		progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetWidth(25))
}

// reading returns content, counting what is read of it.
func (p *progress) reading(content io.Reader, size int64) io.Reader {
	if p == nil {
		return content
	}
	p.size += size
	if size < 0 || p.size < size {
		p.size = -1
	}
	p.begin("reading", p.size, true)
	return io.TeeReader(content, p)
}

// Write counts bytes that were read. A bar that cannot be drawn is no reason to stop.
func (p *progress) Write(read []byte) (int, error) {
	_ = p.bar.Add(len(read))
	return len(read), nil
}

func (p *progress) stored(done, all int) {
	if p == nil {
		return
	}
	if !p.storing {
		p.storing = true
		p.begin("storing", int64(all), false)
	}
	_ = p.bar.Set(done)
}

func (p *progress) finish() {
	if p != nil && p.bar != nil {
		_ = p.bar.Exit()
		_, _ = io.WriteString(p.out, "\r\x1b[K")
		p.bar = nil
	}
}
