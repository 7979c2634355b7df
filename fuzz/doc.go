// Package fuzz checks modular arithmetic differentially.
package fuzz
