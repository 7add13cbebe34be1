// Usage: liquid KIND analysis|synthesis CHANNELS HOP TAPS_A_BRANCH
// Reads the taps and then whole blocks, and writes a block for each, all as 32-bit floats.
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <liquid/liquid.h>

int main(int argc, char **argv) {
    if (argc != 6) return 2;
    const char *kind = argv[1];
    int analysis = !strcmp(argv[2], "analysis"), type = analysis ? LIQUID_ANALYZER : LIQUID_SYNTHESIZER;
    unsigned channels = atoi(argv[3]), hop = atoi(argv[4]), branch = atoi(argv[5]);
    unsigned takes = analysis ? hop : channels, gives = analysis ? channels : hop, length = channels * branch;
    float *taps = calloc(length + 1, sizeof *taps);
    float complex in[channels], out[channels];
    if (fread(taps, sizeof *taps, length, stdin) != length) return 1;

    firpfbch_crcf whole = strcmp(kind, "firpfbch") ? NULL : firpfbch_crcf_create(type, channels, branch, taps);
    firpfbch2_crcf half = strcmp(kind, "firpfbch2") ? NULL : firpfbch2_crcf_create(type, channels, branch / 2, taps);
    firpfbchr_crcf any = strcmp(kind, "firpfbchr") ? NULL : firpfbchr_crcf_create(channels, hop, branch / 2, taps);
    while (fread(in, sizeof *in, takes, stdin) == takes) {
        if (whole && analysis) {
            firpfbch_crcf_analyzer_execute(whole, in, out);
        } else if (whole) {
            firpfbch_crcf_synthesizer_execute(whole, in, out);
        } else if (half) {
            firpfbch2_crcf_execute(half, in, out);
        } else if (any) {
            firpfbchr_crcf_push(any, in);
            firpfbchr_crcf_execute(any, out);
        } else {
            return 1;
        }
        fwrite(out, sizeof *out, gives, stdout);
    }
    return 0;
}
