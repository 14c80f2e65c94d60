package connlimit

import "golang.org/x/net/http2/hpack"

// From RFC 9113.
const (
	http2Preface    = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"
	frameHeaderSize = 9
	headerTableSize = 4096

	frameData         = 0x0
	frameHeaders      = 0x1
	frameContinuation = 0x9

	flagEndHeaders = 0x4
	flagPadded     = 0x8
	flagPriority   = 0x20
	prioritySize   = 5
)

// maxUnreadBody is how much of an HTTP/2 connection's bodies may wait for their handlers.
const maxUnreadBody = 128 << 10

// An http2Meter decodes the header blocks that follow the preface, since one byte
// of them can stand for a field of any size.
type http2Meter struct {
	decoder *hpack.Decoder

	// Of the current frame:
	header   []byte
	position int // in the payload
	padding  int

	encoded, decoded int // the bytes and the cost of the unfinished block
	longest          int // the most bytes of any block, since a decoder never shrinks its buffer
	finished         int // the cost of the blocks that no handler has taken, such as trailers
	unreadBody       int
}

func newHTTP2Meter() *http2Meter {
	m := &http2Meter{header: make([]byte, 0, frameHeaderSize)}
	m.decoder = hpack.NewDecoder(headerTableSize, func(field hpack.HeaderField) {
		m.decoded += len(field.Name) + len(field.Value) + itemCost
	})
	return m
}

func (m *http2Meter) write(p []byte) error {
	for len(p) > 0 {
		n := min(len(p), frameHeaderSize-len(m.header))
		m.header = append(m.header, p[:n]...)
		p = p[n:]
		if len(m.header) < frameHeaderSize {
			break
		}
		length := int(m.header[0])<<16 | int(m.header[1])<<8 | int(m.header[2])
		n = min(len(p), length-m.position)
		if err := m.writePayload(p[:n], length); err != nil {
			return err
		}
		m.position += n
		p = p[n:]
		if m.position == length {
			if err := m.endFrame(); err != nil {
				return err
			}
		}
	}
	return nil
}

// writePayload takes the next part of a payload of some length.
func (m *http2Meter) writePayload(part []byte, length int) error {
	kind, flags, start := m.header[3], m.header[4], 0
	switch {
	case kind == frameData:
		m.unreadBody = min(m.unreadBody+len(part), maxUnreadBody)
		return nil
	case len(part) == 0 || kind != frameHeaders && kind != frameContinuation:
		return nil
	}
	if kind == frameHeaders && flags&flagPadded != 0 {
		start++
		if m.position == 0 {
			m.padding = int(part[0])
		}
	}
	if kind == frameHeaders && flags&flagPriority != 0 {
		start += prioritySize
	}
	from, to := max(0, start-m.position), min(len(part), length-m.padding-m.position)
	if from >= to {
		return nil
	}
	m.encoded += to - from
	m.longest = max(m.longest, m.encoded)
	_, err := m.decoder.Write(part[from:to])
	return err
}

func (m *http2Meter) endFrame() error {
	kind, flags := m.header[3], m.header[4]
	m.header, m.position, m.padding = m.header[:0], 0, 0
	if kind != frameHeaders && kind != frameContinuation || flags&flagEndHeaders == 0 {
		return nil
	}
	m.finished += m.decoded
	m.encoded, m.decoded = 0, 0
	return m.decoder.Close()
}

func (m *http2Meter) cost() int {
	const decoders = 2 // this one, and that of net/http
	return decoders*m.longest + m.decoded + m.finished + m.unreadBody
}

func (m *http2Meter) started(cost int, _ bool) { m.finished = max(0, m.finished-cost) }

func (m *http2Meter) bodyRead(n int) { m.unreadBody = max(0, m.unreadBody-n) }

func (m *http2Meter) idle() { m.finished, m.unreadBody = 0, 0 }
