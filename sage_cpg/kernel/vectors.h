// Vector types for the pruners. The compiler maps them to whatever registers the build has.
#pragma once
#include <cstdint>
#ifdef __AVX2__
#include <immintrin.h>
#endif

// A set of up to 768 things.
struct alignas(32) cpg_wide_set {
    typedef uint64_t Vector __attribute__((vector_size(32), may_alias));
    Vector a, b, c;

    cpg_wide_set operator&(const cpg_wide_set& x) const { return {a & x.a, b & x.b, c & x.c}; }
    cpg_wide_set operator|(const cpg_wide_set& x) const { return {a | x.a, b | x.b, c | x.c}; }
    cpg_wide_set operator^(const cpg_wide_set& x) const { return {a ^ x.a, b ^ x.b, c ^ x.c}; }
    cpg_wide_set operator~() const { return {~a, ~b, ~c}; }
    void fill(bool all) { a = b = c = Vector{} - uint64_t(all); }
    uint64_t* words() { return reinterpret_cast<uint64_t*>(this); }
    bool any() const {
        Vector v = a | b | c;
#ifdef __AVX2__
        return !_mm256_testz_si256(__m256i(v), __m256i(v));
#else
        return v[0] | v[1] | v[2] | v[3];
#endif
    }
};

// A structure that holds vectors must be aligned, which a Python object is not. It starts as zeros.
template <class T> T* cpg_make() { return new T(); }
template <class T> void cpg_destroy(T* made) { delete made; }
