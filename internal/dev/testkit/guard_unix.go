//go:build unix

package testkit

import (
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Guarded returns a copy of x that ends where an unreadable page begins, or, if
// atStart is set, begins where one ends. It lasts as long as t.
func Guarded[T any](t testing.TB, x []T, atStart bool) []T {
	t.Helper()
	if len(x) == 0 {
		return nil
	}
	page, size := os.Getpagesize(), len(x)*int(unsafe.Sizeof(x[0]))
	inner := (size + page - 1) / page * page
	mem, err := unix.Mmap(-1, 0, inner+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		t.Cleanup(func() { _ = unix.Munmap(mem) })
		err = unix.Mprotect(mem[page:page+inner], unix.PROT_READ|unix.PROT_WRITE)
	}
	if err != nil {
		t.Fatal(err)
	}
	start := page + inner - size
	if atStart {
		start = page
	}
	guarded := unsafe.Slice((*T)(unsafe.Pointer(&mem[start])), len(x))
	copy(guarded, x)
	return guarded
}
