// Package qemutrace runs a static Linux program, for arm64 or amd64, under qemu. It shows the
// instructions that it runs and the addresses that it touches. It needs gcc and qemu-user.
package qemutrace
