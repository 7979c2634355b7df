package calls // with no imports

var _ = next().ProbablyPrime(1) // want "ProbablyPrime"
