/* The twin of queens.bbae. */
static unsigned place(unsigned columns, unsigned left, unsigned right) {
    if (columns == 0x1FFF)
        return 1;
    unsigned count = 0;
    for (unsigned open = ~(columns | left | right) & 0x1FFF; open;) {
        unsigned queen = open & -open;
        count += place(columns | queen, (left | queen) << 1, (right | queen) >> 1);
        open ^= queen;
    }
    return count;
}

int main(void) {
    unsigned sum = 0;
    for (unsigned round = 0; round < 12; round++)
        sum += place(0, round, 0);
    return sum % 251;
}
