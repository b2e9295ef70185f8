/* Calls the routine in median.bas. */
#include <stdio.h>

double median(double *values, size_t count);

int main(void) {
    double values[] = {9, -2.5, 4, 100, 1, 7};
    printf("median %g\n", median(values, sizeof values / sizeof *values));
    return 0;
}
