// Package cpeers runs GMP and OpenSSL. It needs the build tag cpeers, cgo, and
// their headers; without the tag it runs nothing.
//
// Operands are converted beforehand and the loop over them is in C, so neither
// conversions nor cgo's calls count towards a peer's time.
package cpeers

// An Op is a function of a C library, on operands x, e and m.
type Op int

// The functions. Keep the order in step with peers.c.
const (
	GMPExp             Op = iota // mpz_powm
	GMPExpSecure                 // mpz_powm_sec
	GMPInverse                   // mpz_invert
	GMPInverseSecure             // mpn_sec_invert
	GMPPaillierEncrypt           // on the operands r, the message and n
	GMPPaillierDecrypt           // on the operands c, p and q
	SSLExp                       // BN_mod_exp
	SSLExpConstTime              // BN_mod_exp_mont_consttime
	SSLExpPrepared               // BN_mod_exp_mont, with its BN_MONT_CTX made beforehand
	SSLPrivate                   // EVP_PKEY_decrypt without padding, by the key given to New
	SSLPaillierEncrypt
	SSLPaillierDecrypt
)

// Library returns the name of the library that has op.
func (op Op) Library() string {
	if op < SSLExp {
		return "GMP"
	}
	return "OpenSSL"
}
