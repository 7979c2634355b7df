package clash

var compat int
