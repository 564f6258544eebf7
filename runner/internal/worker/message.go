package worker

import (
	"bufio"
	"encoding/binary"
	"io"
)

// encode writes a request as three lists of words. Each list and each word comes
// after its length, since a word may hold any bytes.
func (r Request) encode() (message []byte) {
	for _, words := range [][]string{r.Argv, r.Env, {r.Dir}} {
		message = binary.AppendUvarint(message, uint64(len(words)))
		for _, word := range words {
			message = binary.AppendUvarint(message, uint64(len(word)))
			message = append(message, word...)
		}
	}
	return message
}

func decodeRequest(from *bufio.Reader) (Request, error) {
	var lists [3][]string
	for i := range lists {
		count, err := binary.ReadUvarint(from)
		for ; err == nil && count > 0; count-- {
			var word string
			word, err = decodeWord(from)
			lists[i] = append(lists[i], word)
		}
		if err != nil {
			return Request{}, err
		}
	}
	return Request{Argv: lists[0], Env: lists[1], Dir: lists[2][0]}, nil
}

func decodeWord(from *bufio.Reader) (string, error) {
	length, err := binary.ReadUvarint(from)
	if err != nil {
		return "", err
	}
	word := make([]byte, length)
	_, err = io.ReadFull(from, word)
	return string(word), err
}

// awaitReply sends the rest of a request, and returns the call's exit status.
func awaitReply(socket io.ReadWriter, unsent []byte) (status int, err error) {
	if len(unsent) > 0 {
		if _, err := socket.Write(unsent); err != nil {
			return 0, err
		}
	}
	var reply [1]byte
	_, err = io.ReadFull(socket, reply[:])
	return int(reply[0]), err
}
