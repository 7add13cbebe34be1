/* floor(x / 2^bits). C does not define how a negative number shifts. */
static inline intNN_t shiftNN(intNN_t x, int bits) { return x < 0 ? ~(~x >> bits) : x >> bits; }

/* floor(x / d), for d > 0. */
static inline intNN_t divideNN(intNN_t x, intNN_t d) { return x < 0 ? ~(~x / d) : x / d; }

static inline intNN_t negativeNN(intNN_t x) { return x < 0; }

static inline intNN_t oddNN(intNN_t x) { return x % 2 != 0; }

static inline intNN_t clampNN(intNN_t x, intNN_t lo, intNN_t hi) { return x < lo ? lo : x > hi ? hi : x; }

/* The low bits of x. */
static inline intNN_t unsignedNN(intNN_t x, int bits) { return (intNN_t)((uintNN_t)x & (((uintNN_t)1 << bits) - 1u)); }

/* The low bits of x, read as two's complement. */
static inline intNN_t signedNN(intNN_t x, int bits)
{
    const intNN_t sign = (intNN_t)1 << (bits - 1);
    return (unsignedNN(x, bits) ^ sign) - sign;
}
