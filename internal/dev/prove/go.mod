module github.com/modarith/modarith/internal/dev/prove

go 1.26.0

require (
	github.com/holiman/uint256 v1.3.2
	github.com/modarith/modarith v0.0.0-00010101000000-000000000000
)

require golang.org/x/sys v0.30.0 // indirect

replace github.com/modarith/modarith => ../../..
