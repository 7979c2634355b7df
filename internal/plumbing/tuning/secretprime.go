package tuning

// SafeTrialPrimesPerBit is how many small primes a secret safe prime's candidates are divided by, for
// each bit of their length. The cost of the divisions grows in step with it, while the powers that they
// save fall only with the square of its logarithm, so the best is flat.
const SafeTrialPrimesPerBit = 1
