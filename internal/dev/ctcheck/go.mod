module github.com/modarith/modarith/internal/dev/ctcheck

go 1.26.8

require (
	github.com/holiman/uint256 v1.3.2
	github.com/modarith/modarith v0.0.0
	golang.org/x/sys v0.51.0
)

require (
	github.com/bits-and-blooms/bitset v1.25.0 // indirect
	github.com/consensys/gnark-crypto v0.22.0 // indirect
	golang.org/x/arch v0.33.0
)

replace github.com/modarith/modarith => ../../..
