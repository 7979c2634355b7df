module github.com/modarith/modarith

go 1.26.8

require (
	github.com/consensys/gnark-crypto v0.22.0
	github.com/holiman/uint256 v1.3.2
	golang.org/x/sys v0.51.0
)

require github.com/bits-and-blooms/bitset v1.25.0 // indirect
