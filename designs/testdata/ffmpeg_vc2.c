/* Runs FFmpeg's VC-2 transforms on one plane, from standard input to standard output.
 * Usage: ffmpeg_vc2 forward|inverse WAVELET LEVELS WIDTH HEIGHT
 *
 * They are in Debian's static library but in none of its headers, so their state is
 * declared here only as far as this program touches it. */
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef void (*level_function)(void *state, int32_t *codes, ptrdiff_t stride, int width, int height);
struct encoder { int32_t *scratch; int padding; level_function wavelets[7]; };
struct plane { int width, height, stride; void *codes, *base, *line; };

int ff_vc2enc_init_transforms(struct encoder *, int stride, int height, int slice_width, int slice_height);
int ff_spatial_idwt_init(void *state, struct plane *, int kind, int levels, int depth);
void ff_spatial_idwt_slice2(void *state, int y);

static int forward(int32_t *codes, int wavelet, int levels, int width, int height)
{
    struct encoder e = {0};
    if (ff_vc2enc_init_transforms(&e, width, height, 32, 32) || !e.wavelets[wavelet])
        return 1;
    for (int level = 1; level <= levels; level++)
        e.wavelets[wavelet](&e, codes, width, width >> level, height >> level);
    return 0;
}

/* The 32-bit form of wavelet 6 is wrong at the right edge in FFmpeg 5.1, so that takes 16. */
static int inverse(int32_t *codes, int wavelet, int levels, int width, int height)
{
    int narrow = wavelet == 6, count = width * height;
    int16_t *halves = calloc(count, sizeof *halves);
    struct plane p = {width, height, width * (narrow ? 2 : 4), narrow ? (void *)halves : codes, NULL, calloc(width + 64, 4)};
    void *state = calloc(1, 1 << 14);
    for (int i = 0; i < count; i++)
        halves[i] = (int16_t)codes[i];
    if (ff_spatial_idwt_init(state, &p, wavelet + 2, levels, narrow ? 8 : 12))
        return 1;
    for (int y = 0; y <= height; y++)
        ff_spatial_idwt_slice2(state, y);
    for (int i = 0; narrow && i < count; i++)
        codes[i] = halves[i];
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 6)
        return 2;
    int width = atoi(argv[4]), height = atoi(argv[5]);
    int32_t *codes = calloc(width * height, sizeof *codes);
    for (int i = 0; i < width * height; i++)
        if (scanf("%d", &codes[i]) != 1)
            return 2;
    if ((argv[1][0] == 'f' ? forward : inverse)(codes, atoi(argv[2]), atoi(argv[3]), width, height))
        return 1;
    for (int i = 0; i < width * height; i++)
        printf("%d\n", codes[i]);
    return 0;
}
