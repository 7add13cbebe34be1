static inline wide widen(int64_t x)
{
    wide r;
    r.word[0] = (uint32_t)x;
    r.word[1] = (uint32_t)((uint64_t)x >> 32);
    for (int i = 2; i < WORDS; i++) r.word[i] = x < 0 ? UINT32_MAX : 0u;
    return r;
}

/* For an x that fits. */
static inline int64_t narrow(wide x)
{
    const uint64_t low = (uint64_t)x.word[1] << 32 | x.word[0];
    return low >> 63 ? ~(int64_t)~low : (int64_t)low;
}

/* x * 2^32 + low, to spell large constants. */
static inline wide append_word(wide x, uint32_t low)
{
    for (int i = WORDS - 1; i > 0; i--) x.word[i] = x.word[i - 1];
    x.word[0] = low;
    return x;
}

/* All ones if x is negative, and else zero. */
static inline uint32_t sign_word(wide x) { return x.word[WORDS - 1] >> 31 ? UINT32_MAX : 0u; }

static inline wide negative_wide(wide x) { return widen(sign_word(x) & 1u); }

static inline wide odd_wide(wide x) { return widen(x.word[0] & 1u); }

static inline int nonzero_wide(wide x)
{
    uint32_t any = 0;
    for (int i = 0; i < WORDS; i++) any |= x.word[i];
    return any != 0;
}

static inline int less_wide(wide a, wide b)
{
    int i = WORDS - 1;
    if (sign_word(a) != sign_word(b)) return sign_word(a) != 0;
    while (i > 0 && a.word[i] == b.word[i]) i--;
    return a.word[i] < b.word[i];
}

static inline wide clamp_wide(wide x, wide lo, wide hi) { return less_wide(x, lo) ? lo : less_wide(hi, x) ? hi : x; }

static inline wide add_wide(wide a, wide b)
{
    uint64_t carry = 0;
    for (int i = 0; i < WORDS; i++, carry >>= 32) {
        carry += (uint64_t)a.word[i] + b.word[i];
        a.word[i] = (uint32_t)carry;
    }
    return a;
}

static inline wide sub_wide(wide a, wide b)
{
    uint64_t carry = 1;
    for (int i = 0; i < WORDS; i++, carry >>= 32) {
        carry += (uint64_t)a.word[i] + (b.word[i] ^ UINT32_MAX);
        a.word[i] = (uint32_t)carry;
    }
    return a;
}

static inline wide mul_wide(wide a, wide b)
{
    wide r = widen(0);
    for (int i = 0; i < WORDS; i++) {
        uint64_t carry = 0;
        for (int j = 0; i + j < WORDS; j++, carry >>= 32) {
            carry += (uint64_t)a.word[i] * b.word[j] + r.word[i + j];
            r.word[i + j] = (uint32_t)carry;
        }
    }
    return r;
}

/* floor(x / 2^bits). */
static inline wide shift_wide(wide x, int bits)
{
    const uint32_t sign = sign_word(x);
    for (int i = 0, from = bits / 32; i < WORDS; i++, from++) {
        const uint64_t low = from < WORDS ? x.word[from] : sign;
        const uint64_t high = from + 1 < WORDS ? x.word[from + 1] : sign;
        x.word[i] = (uint32_t)((high << 32 | low) >> bits % 32);
    }
    return x;
}

/* floor(x / d), for d > 0, by long division. For a negative x it is ~(~x / d). */
static inline wide divide_wide(wide x, wide d)
{
    const uint32_t sign = sign_word(x);
    wide rest = widen(0);
    for (int i = WORDS - 1; i >= 0; i--) {
        uint32_t quotient = 0;
        for (int bit = 31; bit >= 0; bit--) {
            rest = add_wide(rest, rest);
            rest.word[0] |= (x.word[i] ^ sign) >> bit & 1u;
            const wide reduced = sub_wide(rest, d);
            if (!sign_word(reduced)) {
                rest = reduced;
                quotient |= (uint32_t)1 << bit;
            }
        }
        x.word[i] = quotient ^ sign;
    }
    return x;
}

/* x with its bits from the given one upwards taken from fill. */
static inline wide fill_wide(wide x, int bits, uint32_t fill)
{
    for (int i = bits / 32; i < WORDS; i++) {
        const uint32_t kept = i == bits / 32 ? ((uint32_t)1 << bits % 32) - 1u : 0u;
        x.word[i] = (x.word[i] & kept) | (fill & (kept ^ UINT32_MAX));
    }
    return x;
}

/* The low bits of x. */
static inline wide unsigned_wide(wide x, int bits) { return fill_wide(x, bits, 0u); }

/* The low bits of x, read as two's complement. */
static inline wide signed_wide(wide x, int bits)
{
    return fill_wide(x, bits, x.word[(bits - 1) / 32] >> (bits - 1) % 32 & 1u ? UINT32_MAX : 0u);
}
