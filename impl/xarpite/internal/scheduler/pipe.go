package scheduler

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"

// pipeCapacity is how many items a Pipe reads ahead.
const pipeCapacity = 64

// A Pipe lets readers pull from a stream. A producer coroutine reads the stream
// into a buffer. Unlike a launched coroutine, it does not keep the program alive.
//
// Reading one item at a time would be allowed too. But a script can see how far
// its source has run, and which reader gets which item. With this buffer it sees
// the same as on the native and JVM engines.
//
// Spec: stream.md#pipe
type Pipe struct {
	scheduler *Scheduler
	source    func(value.Yield) error

	started, finished bool
	failure           error // of the source, once it has finished

	buffer  []value.Value
	hasRoom condition     // the producer waits here while the buffer is full
	readers []*pipeReader // waiting, which they do only while the buffer is empty
}

type pipeReader struct {
	item    value.Value
	hasItem bool
	served  condition
}

// NewPipe returns a Pipe that starts to read source at the first call of Next.
func (s *Scheduler) NewPipe(source func(value.Yield) error) *Pipe {
	return &Pipe{scheduler: s, source: source}
}

// Next returns the next item. If the source has failed, every call after the
// last item returns that failure.
func (p *Pipe) Next() (item value.Value, more bool, err error) {
	s := p.scheduler
	s.NoteOtherCoroutines()
	if !p.started {
		p.started = true
		s.launchProducer(p.produce)
	}
	if len(p.buffer) > 0 {
		item, p.buffer = p.buffer[0], p.buffer[1:]
		s.notify(&p.hasRoom)
		return item, true, nil
	}
	if !p.finished {
		reader := new(pipeReader)
		p.readers = append(p.readers, reader)
		if err := s.wait(&reader.served); err != nil {
			return value.Null, false, err
		}
		if reader.hasItem {
			return reader.item, true, nil
		}
	}
	return value.Null, false, value.Reraise(p.failure)
}

func (p *Pipe) produce() {
	s := p.scheduler
	producer := s.Current()
	p.failure = p.source(func(item value.Value) error {
		if s.Current() != producer {
			return value.Unspecifiedf("yield was called from another coroutine than the one that a PIPE reads")
		}
		return p.send(item)
	})
	p.finished = true
	for _, reader := range p.readers {
		s.notify(&reader.served)
	}
	p.readers = nil
}

// send gives item to the reader that has waited longest, or else buffers it.
func (p *Pipe) send(item value.Value) error {
	if len(p.readers) > 0 {
		reader := p.readers[0]
		p.readers = p.readers[1:]
		reader.item, reader.hasItem = item, true
		p.scheduler.notify(&reader.served)
		return nil
	}
	p.buffer = append(p.buffer, item)
	if len(p.buffer) > pipeCapacity {
		return p.scheduler.wait(&p.hasRoom)
	}
	return nil
}
