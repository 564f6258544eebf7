//go:build unix

package worker

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"syscall"
)

// firstPart is how many bytes a socket accepts without blocking, on any system.
const firstPart = 2 << 10

func socketPair() (ours, theirs *os.File, err error) {
	syscall.ForkLock.RLock() // no child may inherit them before close-on-exec is set
	defer syscall.ForkLock.RUnlock()
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(ends[0])
	syscall.CloseOnExec(ends[1])
	_ = syscall.SetNonblock(ends[0], true) // so that waiting holds no thread; it works either way
	return os.NewFile(uintptr(ends[0]), "worker"), os.NewFile(uintptr(ends[1]), "worker"), nil
}

// sendWithFiles sends the start of a message. The rest may have to wait for the
// worker, and so is sent under the call's time-out.
func sendWithFiles(socket *os.File, message []byte, files [3]*os.File) (unsent []byte, err error) {
	rights := syscall.UnixRights(int(files[0].Fd()), int(files[1].Fd()), int(files[2].Fd()))
	sent, err := syscall.SendmsgN(int(socket.Fd()), message[:min(len(message), firstPart)], rights, nil, 0)
	return message[sent:], err
}

// receive returns the next request, and the descriptors of its files.
func receive(socket *os.File) (request Request, files []int, err error) {
	const descriptorSize = 4
	start, control := make([]byte, firstPart), make([]byte, syscall.CmsgSpace(len(request.Files)*descriptorSize))
	var length, controlLength int
	for err = syscall.EINTR; err == syscall.EINTR; {
		length, controlLength, _, _, err = syscall.Recvmsg(int(socket.Fd()), start, control, 0)
	}
	if err != nil {
		return request, nil, err
	}
	rights, err := syscall.ParseSocketControlMessage(control[:controlLength])
	if err != nil || len(rights) == 0 {
		return request, nil, errors.New("the socket is closed")
	}
	if files, err = syscall.ParseUnixRights(&rights[0]); err != nil {
		return request, nil, err
	}
	// It cannot read too far: no request is sent until this one has its reply.
	request, err = decodeRequest(bufio.NewReaderSize(io.MultiReader(bytes.NewReader(start[:length]), socket), firstPart))
	return request, files, err
}
