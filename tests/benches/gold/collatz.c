/* The twin of collatz.gold. */
#define RESULT (*(unsigned long *)0xC000)

int main(void) {
    static unsigned long peak, n;
    static unsigned char start;

    peak = 0;
    for (start = 1; start; ++start) {
        for (n = start; n != 1;) {
            if (!((unsigned char)n & 1)) n >>= 1; else n = (n << 1) + n + 1;
            if (n > peak) peak = n;
        }
    }
    RESULT = peak;
    return 0;
}
