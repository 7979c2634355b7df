//go:build cpeers

package cpeers

/*
#cgo LDFLAGS: -lgmp -lcrypto
#include <stdlib.h>
#include "peers.h"
*/
import "C"

import (
	"fmt"
	"math/big"
	"unsafe"
)

// Versions names the libraries.
func Versions() string {
	return fmt.Sprintf("GMP %s, OpenSSL %s", C.GoString(C.peers_gmp_version()), C.GoString(C.peers_ssl_version()))
}

// New loads the operands, which must not be negative, into C memory that is
// never freed. run applies op to each. key is an RSA key in PKCS #1 DER, or nil.
func New(op Op, xs, es, ms []*big.Int, key []byte) (run func(), results func() []*big.Int) {
	jobs := C.peers_new(C.int(len(xs)), (*C.uchar)(unsafe.SliceData(key)), C.long(len(key)))
	for i := range xs {
		for slot, v := range []*big.Int{xs[i], es[i], ms[i]} {
			hex := C.CString(v.Text(16))
			C.peers_set(jobs, C.int(i), C.int(slot), hex)
			C.free(unsafe.Pointer(hex))
		}
	}
	return func() { C.peers_run(jobs, C.int(op)) }, func() (zs []*big.Int) {
		for i := range xs {
			hex := C.peers_result(jobs, C.int(i), C.int(op))
			z, _ := new(big.Int).SetString(C.GoString(hex), 16)
			C.free(unsafe.Pointer(hex))
			zs = append(zs, z)
		}
		return zs
	}
}
