// A library that lends pagmo's problems with several objectives to the benchmark, and solves them with pagmo's NSGA-II and MOEA/D.
#include <algorithm>
#include <string>

#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/moead.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/cec2009.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/wfg.hpp>
#include <pagmo/problems/zdt.hpp>

using pagmo::problem;

extern "C" {

problem *open_problem(const char *name, unsigned number, unsigned variables, unsigned objectives)
{
    const std::string family = name;
    if (family == "zdt") return new problem(pagmo::zdt(number, variables));
    if (family == "wfg") return new problem(pagmo::wfg(number, variables, objectives, 2 * (objectives - 1)));
    if (family == "dtlz") return new problem(pagmo::dtlz(number, variables, objectives));
    return new problem(pagmo::cec2009(number, false, variables));
}

void close_problem(problem *p) { delete p; }

void get_bounds(const problem *p, double *lower, double *upper)
{
    std::copy(p->get_lb().begin(), p->get_lb().end(), lower);
    std::copy(p->get_ub().begin(), p->get_ub().end(), upper);
}

void evaluate(const problem *p, const double *x, double *values)
{
    const auto f = p->fitness(pagmo::vector_double(x, x + p->get_nx()));
    std::copy(f.begin(), f.end(), values);
}

// Writes the objectives of the last population. NSGA-II has the settings of its paper, which do better than pagmo's defaults.
// MOEA/D has the defaults. Its grid of weights fits only certain sizes, so beyond two objectives it takes low-discrepancy ones.
void solve(const problem *p, int is_moead, unsigned size, unsigned evaluations, unsigned seed, double *values)
{
    const unsigned generations = evaluations / size - 1;
    const char *weights = p->get_nobj() == 2 ? "grid" : "low discrepancy";
    pagmo::algorithm method = is_moead
        ? pagmo::algorithm(pagmo::moead(generations, weights, "tchebycheff", std::min(20u, size - 1)))
        : pagmo::algorithm(pagmo::nsga2(generations, 0.9, 20, 1.0 / p->get_nx(), 20));
    method.set_seed(seed);
    const auto last = method.evolve(pagmo::population(*p, size, seed));
    for (const auto &f : last.get_f()) values = std::copy(f.begin(), f.end(), values);
}
}
