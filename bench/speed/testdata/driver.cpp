// Runs the Verilated core (with -DCORE) or the C model, as main.go runs sim.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

enum { CHANNELS = 8, BLOCKS = 4096, CODES = CHANNELS * BLOCKS };
static int32_t in[CODES], out[CODES];

#ifdef CORE
#include "Vcore.h"
#include "fields.h"

double sc_time_stamp() { return 0; }

// Codes are packed and unpacked only once, which favours Verilator.
static void run(long passes) {
    Vcore core;
    static uint64_t beats[BLOCKS];
    static uint8_t results[BLOCKS][sizeof core.m_axis_tdata];
    for (int i = 0; i < CODES; i++) beats[i / CHANNELS] |= uint64_t(uint8_t(in[i])) << i % CHANNELS * 8;
    auto tick = [&] {
        core.clk = 0;
        core.eval();
        core.clk = 1;
        core.eval();
    };
    core.rst = 1;
    tick();
    core.rst = 0;
    core.m_axis_tready = 1;
    tick();
    core.s_axis_tvalid = 1;
    for (unsigned long sent = 0, received = 0; received < (unsigned long)passes * BLOCKS;) {
        core.s_axis_tdata = beats[sent % BLOCKS];
        sent += core.s_axis_tready;
        tick();
        if (core.m_axis_tvalid) memcpy(results[received++ % BLOCKS], &core.m_axis_tdata, sizeof results[0]);
    }
    for (int i = 0; i < CODES; i++) {
        const int offset = fields[i % CHANNELS][0], bits = fields[i % CHANNELS][1];
        uint32_t word = 0;
        memcpy(&word, results[i / CHANNELS] + offset / 8, bits / 8);
        out[i] = int32_t(word << (32 - bits)) >> (32 - bits);
    }
}
#else
#include "bindct8_model.h"

static void run(long passes) {
    bindct8_analysis_state state;
    bindct8_analysis_reset(&state);
    while (passes--) bindct8_analysis_run(&state, in, out, BLOCKS);
}
#endif

int main(int, char **argv) {
    uint32_t seed = 1, sum = 0;
    for (int32_t &code : in) code = int32_t((seed = seed * 1664525 + 1013904223) >> 24) - 128;
    run(atol(argv[1]));
    for (int32_t code : out) sum = sum * 31 + uint32_t(code);
    printf("%u\n", sum);
}
