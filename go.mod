module github.com/modarith/modarith

go 1.24

require (
	github.com/consensys/gnark-crypto v0.18.1
	github.com/holiman/uint256 v1.2.4
	github.com/schollz/progressbar/v3 v3.14.0
	github.com/urfave/cli/v3 v3.14.0
	golang.org/x/sys v0.30.0
	golang.org/x/term v0.13.0
	golang.org/x/text v0.3.8
)

require (
	github.com/bits-and-blooms/bitset v1.20.0 // indirect
	github.com/mitchellh/colorstring v0.0.0-20190213212951-d06e56a500db // indirect
	github.com/rivo/uniseg v0.4.4 // indirect
)
