// Package adx is constant-time Montgomery multiplication with MULX, ADCX and
// ADOX, for moduli of two limbs or more. The caller checks that the CPU has them.
//
// Arguments and results are those of package generic, its portable twin, but with
// this package's Consts and WorkSize.
package adx
