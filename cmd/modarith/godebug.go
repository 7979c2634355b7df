//go:build go1.25

// The "go 1.24" in go.mod would make the runtime ignore a container's CPU limit,
// and a batch would then start a worker for every core of the host. Go 1.24 does
// not know these settings, hence the build constraint.

//go:debug containermaxprocs=1
//go:debug updatemaxprocs=1

package main
