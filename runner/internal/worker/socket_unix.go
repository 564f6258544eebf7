//go:build unix

package worker

import (
	"io"
	"os"
	"syscall"
)

func socketPair() (harnessEnd, workerEnd *os.File, err error) {
	syscall.ForkLock.RLock() // no child may inherit them before close-on-exec is set
	defer syscall.ForkLock.RUnlock()
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(ends[0])
	syscall.CloseOnExec(ends[1])
	_ = syscall.SetNonblock(ends[0], true) // optional: a read then does not block an OS thread
	return os.NewFile(uintptr(ends[0]), "worker"), os.NewFile(uintptr(ends[1]), "worker"), nil
}

// sendFile passes an open file to the other process, attached to one byte of data.
func sendFile(socket, file *os.File) error {
	return syscall.Sendmsg(int(socket.Fd()), []byte{0}, syscall.UnixRights(int(file.Fd())), nil, 0)
}

// receiveFile returns the descriptor of the file that sendFile has passed.
func receiveFile(socket *os.File) (descriptor int, err error) {
	const descriptorSize = 4
	control := make([]byte, syscall.CmsgSpace(descriptorSize))
	var length int
	for err = syscall.EINTR; err == syscall.EINTR; {
		_, length, _, _, err = syscall.Recvmsg(int(socket.Fd()), make([]byte, 1), control, 0)
	}
	messages, _ := syscall.ParseSocketControlMessage(control[:length])
	if len(messages) == 0 {
		return 0, io.EOF
	}
	descriptors, err := syscall.ParseUnixRights(&messages[0])
	must(err)
	return descriptors[0], nil
}
