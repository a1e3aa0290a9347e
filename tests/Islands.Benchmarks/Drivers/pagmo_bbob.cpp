// A library that minimises the caller's function on [-5, 5]^n with pagmo. Settings that are not named here are pagmo's defaults.
#include <cmath>
#include <limits>
#include <mutex>
#include <random>

#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/archipelago.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/topologies/ring.hpp>

using pagmo::vector_double;

namespace {

// pagmo's default of 1e-6 stops short of the last targets.
constexpr double tolerance = 1e-11;
constexpr double first_step = 0.2;
constexpr double automatic = -1;

struct run_over {};

// What all copies of the problem share, so that every island's evaluations count against one budget.
struct account {
    double (*function)(const double *);
    unsigned variables;
    long left;
    double target;
    double best = std::numeric_limits<double>::infinity();
    std::mutex lock;

    bool is_over() const { return left == 0 || best <= target; }
};

struct counted_problem {
    account *run = nullptr;

    vector_double fitness(const vector_double &x) const
    {
        const std::lock_guard<std::mutex> held(run->lock);
        if (run->is_over()) throw run_over{};
        const double value = run->function(x.data());
        run->left--;
        run->best = std::fmin(run->best, value);
        return {value};
    }

    std::pair<vector_double, vector_double> get_bounds() const
    {
        return {vector_double(run->variables, -5), vector_double(run->variables, 5)};
    }
};

pagmo::cmaes bounded_cmaes(unsigned generations, bool memory, unsigned seed)
{
    return {generations, automatic, automatic, automatic, automatic, first_step, tolerance, tolerance, memory, true, seed};
}

// IPOP (Auger and Hansen, 2005): each restart doubles the population.
void restart_cmaes(account &run, std::mt19937 &seeds)
{
    const double n = run.variables;
    for (unsigned size = 4 + unsigned(3 * std::log(n)); !run.is_over(); size *= 2) {
        const auto generations = unsigned(100 + 50 * (n + 3) * (n + 3) / std::sqrt(size));
        const pagmo::population start(counted_problem{&run}, size, seeds());
        bounded_cmaes(generations, false, seeds()).evolve(start);
    }
}

// A two-way ring of eight islands that keep their state from one epoch to the next.
void evolve_archipelago(account &run, std::mt19937 &seeds)
{
    constexpr unsigned epoch = 50, size = 20;
    pagmo::archipelago islands{pagmo::ring{}};
    const auto add = [&](auto method) { islands.push_back(method, pagmo::population(counted_problem{&run}, size, seeds())); };
    for (int copy = 0; copy < 2; copy++) {
        add(pagmo::sade(epoch, 2, 1, tolerance, tolerance, true, seeds()));
        add(pagmo::de1220(epoch, pagmo::de1220_statics<void>::allowed_variants, 1, tolerance, tolerance, true, seeds()));
        add(pagmo::pso(epoch, 0.7298, 2.05, 2.05, 0.5, 5, 2, 4, true, seeds()));
        add(bounded_cmaes(epoch, true, seeds()));
    }

    while (!run.is_over()) {
        islands.evolve();
        islands.wait();
        if (!run.is_over()) islands.wait_check();
    }
}
}

// Returns the least value that was evaluated within the budget.
extern "C" double minimize(
    double (*function)(const double *), unsigned variables, int is_archipelago, long evaluations, double target, unsigned seed)
{
    account run{function, variables, evaluations, target};
    std::mt19937 seeds(seed);
    try {
        (is_archipelago ? evolve_archipelago : restart_cmaes)(run, seeds);
    } catch (const run_over &) {
        // This is the only way to stop pagmo within a generation.
    }
    return run.best;
}
