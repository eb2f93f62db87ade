// Perfect matchings of 256 or 512 graphs at once, with one bit for each, for many_ends.h.
//
// They are called *pairings* here, to tell them from the matchings of the cubic graph. A set of
// vertices has a pairing if its lowest vertex has an edge to another, and the rest has one. For 12
// vertices that leads to some hundred sets, where Held and Karp's algorithm has 24,576 states.
#pragma once
#include <array>
#include <cstdint>
#include <mutex>
#include <vector>

#include "many_sets.h"

constexpr int CPG_MOST_PAIRED = 13;
constexpr int CPG_MOST_SUBSETS = 609;  // in the plan for 13 vertices, with the empty set

// Where the edge between u and v is, for u < v.
static inline int cpg_edge(int u, int v) { return v * (v - 1) / 2 + u; }

// The subsets of m vertices that are met on the way to those that lack 0, 1 or 2 of them.
struct cpg_pairing_plan {
    int subsets[CPG_MOST_PAIRED / 2 + 1] = {};  // by the number of pairs
    // For each subset, by size and then in decreasing order, and for each partner of its lowest
    // vertex: where their edge is, and where the rest is. Both are offsets in vectors, times eight.
    std::vector<uint16_t> steps;

    static const cpg_pairing_plan& of(int m, int lacking) {
        static std::array<cpg_pairing_plan, 3 * (CPG_MOST_PAIRED + 1)> plans;
        static std::array<std::once_flag, 3 * (CPG_MOST_PAIRED + 1)> made;
        const int i = 3 * m + lacking;
        std::call_once(made[i], [=] { plans[i].make(m, m - lacking); });
        return plans[i];
    }

  private:
    void make(int m, int largest) {
        std::vector<int> place(1 << m);
        for (int size = 2, placed = 0; size <= largest; size += 2)
            for (int set = (1 << m) - 1; set; set--) {
                // Each pair that has left a largest subset took its lowest vertex along.
                int u = __builtin_ctz(set);
                if (__builtin_popcount(set) != size || 2 * u < largest - size) continue;
                for (int others = set & (set - 1); others; others &= others - 1) {
                    int v = __builtin_ctz(others);
                    steps.push_back(8 * cpg_edge(u, v));
                    steps.push_back(8 * place[set ^ 1 << u ^ 1 << v]);
                }
                place[set] = ++placed;
                subsets[size / 2]++;
            }
    }
};

struct cpg_pairings {
    typedef cpg_sets::Vector Vector;

    // Return, for each set of `lacking` vertices, the graphs in which the others have a pairing.
    // Sets of two come in the order of `cpg_edge`. The graphs have the vertices 0, ..., m - 1.
    const Vector* without(int lacking, const Vector* edges, int m) {
        const cpg_pairing_plan& plan = cpg_pairing_plan::of(m, lacking);
        paired[0] = ~Vector{};
        return sweep<1>(edges, plan.subsets, (m - lacking) / 2, plan.steps.data(), paired + 1);
    }

  private:
    Vector paired[CPG_MOST_SUBSETS];

    template <int PAIRS>
    const Vector* sweep(const Vector* edges, const int* subsets, int most, const uint16_t* step,
                        Vector* out) {
        const int count = subsets[PAIRS];
        for (int i = 0; i < count; i++) {
            Vector found = {};
#pragma GCC unroll 16
            for (int j = 1; j < 2 * PAIRS; j++, step += 2)
                found |= cpg_vector_at<8>(edges, step[0]) & cpg_vector_at<8>(paired, step[1]);
            out[i] = found;
        }
        if constexpr (PAIRS < CPG_MOST_PAIRED / 2)
            if (PAIRS < most) return sweep<PAIRS + 1>(edges, subsets, most, step, out + count);
        return out;
    }
};
