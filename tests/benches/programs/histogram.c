/* The twin of histogram.bbae. */
static unsigned buckets[1000];

int main(void) {
    unsigned long state = 88172645463325252;
    for (unsigned left = 100000000; left; left--) {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        buckets[state % 1000]++;
    }
    return buckets[0] % 251;
}
