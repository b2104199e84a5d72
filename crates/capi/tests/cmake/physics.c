// A library of the game's, with a function of its own under a standard name.
double fdim(double a, double b) { return a + b; }
