/* The twin of mandelbrot.bbae. */
static unsigned escape(double cx, double cy) {
    double x = 0, y = 0;
    unsigned n = 0;
    for (; n < 250 && x * x + y * y <= 4; n++) {
        double next_x = x * x - y * y + cx;
        y = x * 2 * y + cy;
        x = next_x;
    }
    return n;
}

int main(void) {
    unsigned sum = 0;
    for (int i = 0; i < 1000000; i++)
        sum += escape(i % 1000 * 0.003 - 2, i / 1000 * 0.002 - 1);
    return sum % 251;
}
