// Functions built from the four basic operations. C libraries round exp and log differently from
// one machine to the next, and learning has to repeat to the bit.
#pragma once

double portable_exp(double x);
double portable_log(double x);
double portable_tanh(double x);
double sigmoid(double x);

// Turns values into probabilities in place, in proportion to exp(value / temperature).
void softmax(float *values, int count, double temperature);
