module example

go 1.24

require github.com/modarith/modarith v0.0.0

replace github.com/modarith/modarith => ./modarith
