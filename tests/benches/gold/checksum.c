/* The twin of checksum.gold. */
#define RESULT ((unsigned char *)0xC000)
#define BUFFER ((unsigned char *)0xC100)

static void check(register const unsigned char *data, unsigned length) {
    static const unsigned char *end;
    static unsigned char low, high, crc, bit;

    low = high = crc = 0;
    for (end = data + length; data != end; ++data) {
        low += *data;
        high += low;
        crc ^= *data;
        for (bit = 0; bit < 8; ++bit) {
            if (crc >= 0x80) crc = (crc << 1) ^ 7; else crc <<= 1;
        }
    }
    RESULT[0] = low;
    RESULT[1] = high;
    RESULT[2] = crc;
}

int main(void) {
    static unsigned i;

    for (i = 0; i < 1500; ++i) BUFFER[i] = (unsigned char)i * 5 + (unsigned char)(i >> 8);
    check(BUFFER, 1500);
    return 0;
}
