// The floor: a fused, hand-vectorised DE/rand/1/bin (F 0.8, CR 0.9, 100 members, resampling at the bounds) on 30-D Rastrigin, with
// nothing around it. Prints nanoseconds of processor time for each evaluation.
//   floor_de EVALUATIONS
#include <immintrin.h>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#ifdef __AVX512F__
constexpr int W = 8;
#else
constexpr int W = 4;
#endif
constexpr int D = 30, V = 32 / W, NP = 100, PAD = 128;
constexpr double BOUND = 5.12;
typedef double vd __attribute__((vector_size(8 * W)));
typedef uint64_t vu __attribute__((vector_size(8 * W)));
typedef uint32_t v32 __attribute__((vector_size(8 * W), may_alias));

struct Rng { // xoshiro256++, one stream per lane
    vu a, b, c, d;
    vu next() {
        vu s = a + d, r = (s << 23 | s >> 41) + a, t = b << 17;
        c ^= a; d ^= b; b ^= c; a ^= d; c ^= t; d = d << 45 | d >> 19;
        return r;
    }
    vd in_box() { return ((vd)(next() >> 12 | 0x3FF0000000000000ull) - 1.5) * (2 * BOUND); }
    v32 below(uint32_t n) { return ((v32)next() >> 8) * n >> 24; }
};
#ifdef __AVX512F__
inline vd fraction(vd x) { return x - _mm512_roundscale_pd(x, 8); }
inline double total(vd x) { return _mm512_reduce_add_pd(x); }
inline uint32_t crossover(Rng &g, int t) { return _mm512_cmplt_epi16_mask((__m512i)g.next(), _mm512_set1_epi16(t)); }
inline vd pick(uint32_t m, vd no, vd yes) { return _mm512_mask_blend_pd(m, no, yes); }
inline vd repair(vd x, vd r) { return pick(_mm512_cmp_pd_mask(_mm512_abs_pd(x), _mm512_set1_pd(BOUND), _CMP_GT_OQ), x, r); }
#else
inline vd fraction(vd x) { return x - _mm256_round_pd(x, 8); }
inline double total(vd x) { return (x[0] + x[2]) + (x[1] + x[3]); }
inline uint32_t crossover(Rng &g, int t) {
    __m256i k = _mm256_set1_epi16(t), p = _mm256_cmpgt_epi16(k, (__m256i)g.next()), q = _mm256_cmpgt_epi16(k, (__m256i)g.next());
    return _mm256_movemask_epi8(_mm256_packs_epi16(p, q));
}
inline vd pick(uint32_t m, vd no, vd yes) { return _mm256_blendv_pd(no, yes, (vd)((vu{} + m) << vu{63, 62, 61, 60})); }
inline vd repair(vd x, vd r) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), x) > BOUND ? r : x; }
#endif
// x^2 + 10 (1 - cos 2 pi x) = x^2 + 20 sin^2(pi r), with r = x - round(x)
inline double rastrigin(const vd *x) {
    constexpr double c[8] = {3.1415926535897927, -5.1677127800497864, 2.5501640398618841, -0.59926452882561476,
                             0.082145878820774926, -0.0073703643527182009, 0.0004659870919775173, -2.1133714397960184e-05};
    vd squares{}, sines{};
    for (int k = 0; k < V; k++) {
        vd r = fraction(x[k]), u = r * r, p = u * c[7] + c[6];
        for (int j = 5; j >= 0; j--) p = p * u + c[j];
        p *= r;
        sines += p * p;
        squares += x[k] * x[k];
    }
    return total(squares + 20 * sines);
}
static vd rows[2 * NP][V];
static double cpu() { return double(std::clock()) / CLOCKS_PER_SEC; }

int main(int argc, char **argv) {
    const long gens = (argc > 1 ? std::atol(argv[1]) : 1000000) / NP - 1;
    const int threshold = int(0.9 * 65535) - 32768;
    constexpr uint32_t USED = (1u << D) - 1;
    std::mt19937_64 seeder(1);
    Rng g;
    for (int l = 0; l < W; l++) g.a[l] = seeder(), g.b[l] = seeder(), g.c[l] = seeder(), g.d[l] = seeder();
    double f[NP], trial[NP];
    int at[NP]; // row of individual i; its trial is built in the row at[i] ^ 1
    const double start = cpu();
    for (int i = 0; i < NP; i++) {
        at[i] = 2 * i;
        for (int k = 0; k < V; k++) rows[2 * i][k] = pick(USED >> k * W, vd{}, g.in_box());
        f[i] = rastrigin(rows[2 * i]);
    }
    alignas(64) uint32_t r1[PAD], r2[PAD], r3[PAD], forced[PAD];
    v32 lane;
    for (int l = 0; l < 2 * W; l++) lane[l] = l;
    for (long gen = 0; gen < gens; gen++) {
        for (int i = 0; i < NP; i += 2 * W) { // three distinct partners, as offsets from the parent
            v32 a = g.below(NP - 1), b = g.below(NP - 2), c = g.below(NP - 3);
            b -= (v32)(b >= a);
            c -= (v32)(c >= (a < b ? a : b));
            c -= (v32)(c >= (a < b ? b : a));
            auto wrap = [&](v32 v) { v += lane + (i + 1); return v >= NP ? v - NP : v; };
            *(v32 *)(r1 + i) = wrap(a), *(v32 *)(r2 + i) = wrap(b), *(v32 *)(r3 + i) = wrap(c);
            *(v32 *)(forced + i) = (v32{} + 1) << g.below(D);
        }
        for (int i = 0; i < NP; i++) {
            const vd *x = rows[at[i]], *a = rows[at[r1[i]]], *b = rows[at[r2[i]]], *c = rows[at[r3[i]]];
            const uint32_t mask = (crossover(g, threshold) | forced[i]) & USED;
            vd *u = rows[at[i] ^ 1];
            for (int k = 0; k < V; k++) u[k] = pick(mask >> k * W, x[k], repair(a[k] + 0.8 * (b[k] - c[k]), g.in_box()));
        }
        for (int i = 0; i < NP; i++) trial[i] = rastrigin(rows[at[i] ^ 1]);
        for (int i = 0; i < NP; i++) at[i] ^= trial[i] <= f[i], f[i] = std::min(f[i], trial[i]);
    }
    std::printf("%.2f\n", 1e9 * (cpu() - start) / ((gens + 1) * NP));
    std::fprintf(stderr, "best %g\n", *std::min_element(f, f + NP));
}
