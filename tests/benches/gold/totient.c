/* The twin of totient.gold. It uses C's remainder operator, which Gold lacks. */
#define RESULT (*(unsigned *)0xC000)

static unsigned remainder(unsigned a, unsigned b) {
    return a % b;
}

static unsigned char coprime(unsigned x, unsigned y) {
    static unsigned a, b, rest;

    a = x;
    b = y;
    while (b) {
        rest = remainder(a, b);
        a = b;
        b = rest;
    }
    return a == 1;
}

int main(void) {
    static unsigned sum, n, k;

    sum = 0;
    for (n = 1; n < 61; ++n)
        for (k = 0; k < n; ++k)
            if (coprime(n, k)) ++sum;
    RESULT = sum;
    return 0;
}
