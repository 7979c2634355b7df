module github.com/modarith/modarith/cmd/modarithfix

go 1.24.0

require (
	github.com/aymanbagabas/go-udiff v0.3.1
	golang.org/x/mod v0.33.0
	golang.org/x/tools v0.42.0
)

require golang.org/x/sync v0.19.0 // indirect
