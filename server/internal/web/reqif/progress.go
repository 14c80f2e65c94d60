package reqif

import (
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"oslcd/server/internal/exchange"
)

// eventsType is what the page's script accepts. It gets an event on each line: the progress, and at last the result.
const eventsType = "application/x-ndjson"

type event struct {
	Done   int64  `json:"done,omitempty"`
	All    int64  `json:"all,omitempty"` // 0 while the files are read
	Result string `json:"result,omitempty"`
}

// A progress passes an import's steps on to the script, without making the import wait for it.
type progress struct {
	x         *exchange.Exchange
	isWanted  bool
	done, all atomic.Int64
}

func newProgress(x *exchange.Exchange) *progress {
	return &progress{x: x, isWanted: x.Header("Accept") == eventsType}
}

func (p *progress) set(done, all int) {
	p.done.Store(int64(done))
	p.all.Store(int64(all))
}

// during sends the progress for as long as work runs, which must not use the response.
func (p *progress) during(work func() error) error {
	const interval = 200 * time.Millisecond
	if !p.isWanted {
		return work()
	}
	if err := p.send(event{}); err != nil {
		return err
	}
	var sender sync.WaitGroup
	defer sender.Wait()
	ended := make(chan struct{})
	defer close(ended)
	sender.Go(func() {
		for {
			select {
			case <-ended:
				return
			case <-time.After(interval):
				_ = p.send(event{Done: p.done.Load(), All: p.all.Load()}) // a client that has gone cancels the work
			}
		}
	})
	return work()
}

func (p *progress) send(e event) error {
	if p.x.Status == 0 {
		p.x.Set("Content-Type", eventsType)
		p.x.Set("Cache-Control", "no-store")
		p.x.Set("X-Accel-Buffering", "no") // or nginx would hold the events back
		p.x.SendStatus(http.StatusOK)
	}
	// An embedder's ResponseWriter may have no deadline, and no way to flush.
	controller := http.NewResponseController(p.x.Response)
	_ = controller.SetWriteDeadline(time.Now().Add(time.Minute))
	err := json.NewEncoder(p.x.Response).Encode(e)
	_ = controller.Flush()
	return err
}
