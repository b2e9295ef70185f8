/* The twin of shell.gold. */
#define ITEMS ((int *)0xC000)

int main(void) {
    static unsigned seed;
    static int item;
    static unsigned char i, j, gap;

    seed = 7;
    for (i = 0; i < 120; ++i) {
        seed = seed * 5 + 12345;
        ITEMS[i] = seed;
    }
    for (gap = 40; gap; gap /= 3) {
        for (i = gap; i < 120; ++i) {
            item = ITEMS[i];
            for (j = i; j >= gap && ITEMS[(unsigned char)(j - gap)] > item; j -= gap)
                ITEMS[j] = ITEMS[(unsigned char)(j - gap)];
            ITEMS[j] = item;
        }
    }
    return 0;
}
