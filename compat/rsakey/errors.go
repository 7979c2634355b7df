package rsakey

import (
	"crypto"
	"crypto/rsa"
	"errors"
	"fmt"

	"github.com/modarith/modarith/internal/plumbing/errs"
)

var (
	errFIPS       = errs.OfKind(&errors.ErrUnsupported, "rsakey: not allowed in FIPS 140 mode; use crypto/rsa")
	errNilKey     = errs.OfKind(&errs.ErrNil, "rsakey: the key, or a number in it, is nil")
	errNilOptions = errs.OfKind(&errs.ErrNil, "rsakey: the options are nil")
	errNilRandom  = errs.OfKind(&errs.ErrNil, "rsakey: PSS needs a source of randomness, but it is nil")
	errKey        = errs.OfKind(&errs.ErrArgument, "rsakey: unusable key")
	errPrimes     = errs.OfKind(&errs.ErrArgument, "rsakey: unusable key: its primes are not the distinct factors of N")
	errExponent   = errs.OfKind(&errs.ErrArgument, "rsakey: unusable key: a trial signature does not verify, so D or a prime is wrong")
	errHash       = errs.OfKind(&errs.ErrArgument, "rsakey: unusable hash")
	errDigest     = errs.OfKind(&errs.ErrArgument, "rsakey: the digest has the wrong length")
	errSaltLength = errs.OfKind(&errs.ErrArgument, "rsakey: the salt length is negative, and not rsa.PSSSaltLengthEqualsHash")
	errFault      = errs.OfKind(&rsa.ErrVerification, "rsakey: the signature failed its check and was withheld; suspect the CPU or the memory")
)

// checkDigest returns an error unless digest is as long as the results of hash, which must be known.
func checkDigest(hash crypto.Hash, digest []byte) error {
	if len(digest) != hash.Size() {
		return fmt.Errorf("%w: %d bytes, where %v gives %d", errDigest, len(digest), hash, hash.Size())
	}
	return nil
}
