// Package pausecheck tests that the runtime can stop every loop over assembly. It
// reads the listings of the compiler and the assembler, so no clock is involved.
package pausecheck
