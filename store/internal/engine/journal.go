package engine

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"iter"
	"os"

	"oslcd/store/internal/index"
)

// A journal holds the writes of a bulk write: in memory while they fit one
// commit, and in a file from then on.
//
// The file is a series of frames. Each has four big-endian 32-bit numbers (the
// record's number, the lengths of the record and of the log entry, and a CRC of
// all the rest) and then the record and the entry. A frame for record 0 ends it.
type journal struct {
	path    string
	limit   int
	pending []write
	size    int
	file    *os.File
	buffer  *bufio.Writer
}

const frameHeaderSize = 16

func frameChecksum(head []byte, w write) uint32 {
	return crc32.Update(crc32.Update(crc32.ChecksumIEEE(head[:12]), crc32.IEEETable, w.record), crc32.IEEETable, w.entry)
}

func (j *journal) spilled() bool { return j.file != nil }

func (j *journal) add(w write) (err error) {
	j.pending = append(j.pending, w)
	j.size += len(w.record) + len(w.entry)
	if !j.spilled() {
		if j.size <= j.limit && len(j.pending) <= index.SegmentSize {
			return nil
		}
		if j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err != nil {
			return err
		}
		chownToDirOwner(j.path)
		j.buffer = bufio.NewWriterSize(j.file, 1<<20)
	}
	for _, w := range j.pending {
		head := j.buffer.AvailableBuffer()
		for _, n := range [...]int{int(w.id), len(w.record), len(w.entry)} {
			head = binary.BigEndian.AppendUint32(head, uint32(n))
		}
		for _, part := range [...][]byte{binary.BigEndian.AppendUint32(head, frameChecksum(head, w)), w.record, w.entry} {
			if _, err := j.buffer.Write(part); err != nil {
				return err
			}
		}
	}
	clear(j.pending)
	j.pending = j.pending[:0]
	return nil
}

// seal ends the file and makes it durable.
func (j *journal) seal() error {
	err := j.add(write{})
	if err == nil {
		err = j.buffer.Flush()
	}
	if err == nil {
		err = j.file.Sync()
	}
	return errors.Join(err, j.file.Close())
}

func (j *journal) discard() error {
	if !j.spilled() {
		return nil
	}
	_ = j.file.Close() // seal may have closed it already
	return os.Remove(j.path)
}

// chunks yields the writes of a journal, as many at a time as fit in one commit.
func (j *journal) chunks() iter.Seq2[[]write, error] {
	return func(yield func([]write, error) bool) {
		if !j.spilled() {
			yield(j.pending, nil)
			return
		}
		err := j.seal()
		for offset := new(int64); offset != nil; {
			var writes []write
			if err == nil {
				writes, offset, err = readJournal(j.path, *offset, j.limit)
			}
			if !yield(writes, err) || err != nil {
				return
			}
		}
	}
}

// A chunk is as many writes as one commit takes.
type chunk struct {
	writes []write
	size   int
}

// add adds a write, and reports whether the chunk is full. A chunk ends at the end of an index
// segment, so that each segment of new records is indexed at once.
func (c *chunk) add(w write, limit int) (full bool) {
	c.writes = append(c.writes, w)
	c.size += len(w.record) + len(w.entry)
	return c.size >= limit || len(c.writes) == index.SegmentSize || (w.id+1)%index.SegmentSize == 0
}

// readJournal returns a chunk from an offset on, and the offset after it, which
// is nil at the end.
func readJournal(path string, offset int64, limit int) (writes []write, next *int64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, nil, err
	}
	damaged := errors.New("it is damaged")
	reader := bufio.NewReaderSize(io.NewSectionReader(file, offset, info.Size()-offset), 1<<20)
	for c := new(chunk); ; {
		var head [frameHeaderSize]byte
		if _, err := io.ReadFull(reader, head[:]); err != nil {
			return nil, nil, err
		}
		field := func(n int) int64 { return int64(binary.BigEndian.Uint32(head[4*n:])) }
		offset += frameHeaderSize + field(1) + field(2)
		if offset > info.Size() {
			return nil, nil, damaged
		}
		body := make([]byte, field(1)+field(2))
		if _, err := io.ReadFull(reader, body); err != nil {
			return nil, nil, err
		}
		w := write{uint32(field(0)), body[:field(1)], body[field(1):]}
		if frameChecksum(head[:], w) != uint32(field(3)) {
			return nil, nil, damaged
		}
		if w.id == 0 {
			return c.writes, nil, nil
		}
		if c.add(w, limit) {
			return c.writes, &offset, nil
		}
	}
}
