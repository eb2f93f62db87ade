#pragma once
#include <cstdint>
#ifdef __AVX2__
#include <immintrin.h>
#endif

// A vector of 2^CPG_LOG_BITS bits. cpg_move_up(v, e) moves the bits whose number lacks bit e,
// for e >= 6, to the numbers that have it.
#if defined(__AVX512F__)
#define CPG_LOG_BITS 9
typedef uint64_t cpg_vector __attribute__((vector_size(64)));
static inline cpg_vector cpg_move_up(cpg_vector v, int e) {
    __m512i x = __m512i(v);
    return cpg_vector(e == 6   ? _mm512_bslli_epi128(x, 8)
                      : e == 7 ? _mm512_maskz_shuffle_i64x2(0xcc, x, x, 0x80)
                               : _mm512_maskz_shuffle_i64x2(0xf0, x, x, 0x40));
}
#elif defined(__AVX2__)
#define CPG_LOG_BITS 8
typedef uint64_t cpg_vector __attribute__((vector_size(32)));
static inline cpg_vector cpg_move_up(cpg_vector v, int e) {
    __m256i x = __m256i(v);
    return cpg_vector(e == 6 ? _mm256_bslli_epi128(x, 8) : _mm256_permute2x128_si256(x, x, 0x08));
}
#else
#define CPG_LOG_BITS 7
typedef uint64_t cpg_vector __attribute__((vector_size(16)));
static inline cpg_vector cpg_move_up(cpg_vector v, int) { return cpg_vector{0, v[0]}; }
#endif

// A family of subsets of 0, ..., N - 1, with one bit for each subset.
template <int N>
struct cpg_subsets {
    static constexpr int VECTORS = N > CPG_LOG_BITS ? 1 << (N - CPG_LOG_BITS) : 1;
    cpg_vector part[VECTORS];

    bool has(unsigned set) const {
        return part[set >> CPG_LOG_BITS][set % (1 << CPG_LOG_BITS) / 64] >> set % 64 & 1;
    }
    cpg_subsets operator|(const cpg_subsets& other) const {
        cpg_subsets both;
        for (int i = 0; i < VECTORS; i++) both.part[i] = part[i] | other.part[i];
        return both;
    }
    // Add e to each subset that lacks it, and drop the others. From N on, do nothing.
    __attribute__((always_inline)) cpg_subsets adding(int e) const {
        static constexpr uint64_t lacks[] = {0x5555555555555555, 0x3333333333333333,
                                             0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                             0x0000ffff0000ffff, 0x00000000ffffffff};
        if (e >= N) return *this;
        cpg_subsets out;
        for (int i = 0; i < VECTORS; i++) {
            if (e < 6) {
                out.part[i] = (part[i] & lacks[e]) << (1 << e);
            } else if (e < CPG_LOG_BITS) {
                out.part[i] = cpg_move_up(part[i], e);
            } else {
                int step = 1 << (e - CPG_LOG_BITS);
                out.part[i] = i & step ? part[(i ^ step) % VECTORS] : cpg_vector{};
            }
        }
        return out;
    }
};

template <int M, int N>
static unsigned cpg_sweep(const uint16_t* even, const uint16_t* odd, unsigned start) {
    typedef cpg_subsets<N> Subsets;
    constexpr int GROUPS = (M + 2) / 3;
    Subsets unions[GROUPS][8], rows[3 * GROUPS];
    uint16_t offset[2][GROUPS][16];
    for (int g = 0; g < GROUPS; g++) {
        unions[g][0] = {};
        for (int v = 0; v < 16; v++) {
            offset[0][g][v] = (even[v] >> 3 * g & 7) * sizeof(Subsets);
            offset[1][g][v] = (odd[v] >> 3 * g & 7) * sizeof(Subsets);
        }
    }
#pragma GCC unroll 16
    for (int v = 0; v < M; v++) rows[v] = Subsets{{cpg_vector{start >> v & 1}}}.adding(v);
    for (int step = 0; step < M - 1; step++) {
#pragma GCC unroll 16
        for (int v = 0; v < M; v++) {
            Subsets* group = unions[v / 3];
            int one = 1 << v % 3;
            group[one] = rows[v];
            if (one >= 2) group[one + 1] = rows[v] | rows[v - v % 3];
            if (one == 4) group[6] = rows[v] | rows[v - 1], group[7] = group[3] | rows[v];
        }
#pragma GCC unroll 16
        for (int v = 0; v < M; v++) {
            Subsets before = {};
#pragma GCC unroll 8
            for (int g = 0; g < GROUPS; g++)
                before = before | *(const Subsets*)((const char*)unions[g] + offset[step & 1][g][v]);
            rows[v] = before.adding(v);
        }
    }
    unsigned ends = 0;
#pragma GCC unroll 16
    for (int v = 0; v < M; v++) ends |= rows[v].has((1 << N) - 1) << v;
    return ends;
}

static inline unsigned cpg_path_ends(int m, const uint16_t* even, const uint16_t* odd, unsigned start, int n) {
#define CASE(M, N) if (m == M && (n >= N || N <= 8)) return cpg_sweep<M, N>(even, odd, start);
    CASE(2,1) CASE(3,2) CASE(4,3) CASE(5,4) CASE(6,5) CASE(7,6) CASE(8,7) CASE(9,8)
    CASE(10,9) CASE(11,10) CASE(12,11) CASE(13,12) CASE(11,9) CASE(12,10) CASE(12,9) CASE(13,11) CASE(13,10) CASE(13,9)
    return 0xffff;
}
