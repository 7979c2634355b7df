module github.com/modarith/modarith/bench

go 1.26.8

require (
	filippo.io/bigmod v0.1.0
	github.com/consensys/gnark-crypto v0.22.0
	github.com/cronokirby/saferith v0.33.0
	github.com/holiman/uint256 v1.3.2
	github.com/modarith/modarith v0.0.0
)

require (
	github.com/bits-and-blooms/bitset v1.25.0 // indirect
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/modarith/modarith => ../
