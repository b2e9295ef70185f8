/* The twin of insertion.bbae. */
static unsigned items[40000];

int main(void) {
    unsigned seed = 1;
    for (unsigned long count = 0; count < 40000; count++) {
        seed = seed * 1664525 + 1013904223;
        unsigned long hole = count;
        for (; hole && items[hole - 1] > seed; hole--)
            items[hole] = items[hole - 1];
        items[hole] = seed;
    }
    return items[20000] % 251;
}
