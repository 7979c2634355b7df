package consttime

import "github.com/modarith/modarith/internal/plumbing/errs"

var errEncoding = errs.OfKind(&errs.ErrArgument,
	"a secret of package consttime cannot be encoded or decoded: use Nat.Bytes and Nat.SetBytes")

// unencodable is embedded in each type that holds a secret. An encoder sees no exported field
// in those, so without these methods it would write an empty object and read back 0, with no
// error. JSON and XML use the methods for text, and gob uses the binary ones.
type unencodable struct{}

// MarshalText returns an error, so that an encoder neither reveals the secret nor drops it.
func (unencodable) MarshalText() ([]byte, error) { return nil, errEncoding }

// UnmarshalText returns an error, so that a decoder does not leave 0 in place of a secret.
func (*unencodable) UnmarshalText([]byte) error { return errEncoding }

// UnmarshalJSON returns an error for every JSON value, null included.
func (*unencodable) UnmarshalJSON([]byte) error { return errEncoding }

// MarshalBinary returns an error, as MarshalText does.
func (unencodable) MarshalBinary() ([]byte, error) { return nil, errEncoding }

// UnmarshalBinary returns an error, as UnmarshalText does.
func (*unencodable) UnmarshalBinary([]byte) error { return errEncoding }
