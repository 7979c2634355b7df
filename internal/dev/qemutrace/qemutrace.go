//go:build linux

package qemutrace

import (
	"bufio"
	"bytes"
	_ "embed"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

//go:embed plugin/record.c
var pluginSource []byte

// Mark is for the program that is traced, on a locked thread. Its first call stops the thread
// that preempts goroutines. After that, each two calls bracket a region.
func Mark() { syscall.Getppid() }

// An Event is an instruction that ran, or one of its accesses to memory.
type Event struct {
	Address uint64
	Code    uint32 // the instruction's encoding, on arm64
	Access  bool
}

// Run hands each region to visit, which must not keep it, and returns what the program printed.
// emulator is qemu-aarch64 or qemu-x86_64, and cpu is its name for the core to emulate.
func Run(emulator, cpu string, visit func(region []Event), program string, args ...string) (string, error) {
	dir, err := os.MkdirTemp("", "qemutrace")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	plugin := filepath.Join(dir, "record.so")
	gcc := exec.Command("gcc", "-O2", "-shared", "-fPIC", "-o", plugin, "-xc", "-")
	gcc.Stdin = bytes.NewReader(pluginSource)
	if out, err := gcc.CombinedOutput(); err != nil {
		return "", fmt.Errorf("gcc: %w\n%s", err, out)
	}

	events, sink, err := os.Pipe()
	if err != nil {
		return "", err
	}
	defer events.Close()
	var printed bytes.Buffer
	qemu := exec.Command(emulator, append([]string{"-cpu", cpu, "-plugin", plugin, program}, args...)...)
	qemu.Env = append(os.Environ(), "GOGC=off", "GOMAXPROCS=1", "GODEBUG="+os.Getenv("GODEBUG")+",asyncpreemptoff=1")
	qemu.Stdout, qemu.Stderr, qemu.ExtraFiles = &printed, os.Stderr, []*os.File{sink}
	err = qemu.Start()
	sink.Close()
	if err == nil {
		read(bufio.NewReaderSize(events, 1<<16), visit)
		err = qemu.Wait()
	}
	if err != nil {
		return "", fmt.Errorf("qemu: %w", err)
	}
	return printed.String(), nil
}

// read decodes the plugin's struct event until its output ends.
func read(r io.Reader, visit func([]Event)) {
	const access, endOfRegion = 1, 2
	var region []Event
	for record := make([]byte, 16); ; {
		if _, err := io.ReadFull(r, record); err != nil {
			return
		}
		if kind := binary.NativeEndian.Uint32(record[12:]); kind != endOfRegion {
			region = append(region, Event{binary.NativeEndian.Uint64(record), binary.NativeEndian.Uint32(record[8:]), kind == access})
		} else {
			visit(region)
			region = region[:0]
		}
	}
}
