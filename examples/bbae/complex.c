/* Calls complex.bbae. Build both with: bas build complex.bbae -o complex.o && cc complex.c complex.o */
#include <stdio.h>

typedef struct {
    double re, im;
} Complex;

Complex multiply(Complex a, Complex b);

int main(void) {
    Complex product = multiply((Complex){1, 2}, (Complex){3, 4});
    printf("%g%+gi\n", product.re, product.im);
}
