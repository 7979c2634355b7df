module github.com/modarith/modarith

go 1.24
