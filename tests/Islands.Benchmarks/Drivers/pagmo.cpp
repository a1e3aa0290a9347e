// Prints the nanoseconds of processor time that one of pagmo's algorithms takes for each evaluation of one of its own problems.
//   pagmo ALGORITHM FUNCTION DIMENSION EVALUATIONS
// The population is 100, and the stopping tolerances are zero so that the budget is spent.
#include <cstdio>
#include <ctime>
#include <stdexcept>
#include <string>

#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/rastrigin.hpp>
#include <pagmo/problems/rosenbrock.hpp>

using namespace pagmo;

constexpr unsigned members = 100, seed = 1001, rand_1_bin = 7, rand_1_exp = 2;

static problem problem_named(const std::string &name, unsigned dimension)
{
    if (name == "rastrigin") return problem{rastrigin{dimension}};
    if (name == "rosenbrock") return problem{rosenbrock{dimension}};
    if (name == "dtlz2") return problem{dtlz{2u, dimension, 3u}};
    throw std::invalid_argument("unknown function: " + name);
}

// Apart from de's strategy and the bounds of cmaes, these are pagmo's default settings.
static algorithm algorithm_named(const std::string &name, unsigned generations)
{
    if (name == "de") return algorithm{de{generations, 0.8, 0.9, rand_1_bin, 0., 0., seed}};
    if (name == "sade") return algorithm{sade{generations, rand_1_exp, 1u, 0., 0., false, seed}};
    if (name == "pso") return algorithm{pso{generations, 0.7298, 2.05, 2.05, 0.5, 5u, 2u, 4u, false, seed}};
    if (name == "cmaes") return algorithm{cmaes{generations, -1, -1, -1, -1, 0.5, 0., 0., false, true, seed}};
    if (name == "nsga2") return algorithm{nsga2{generations, 0.95, 10., 0.01, 50., seed}};
    throw std::invalid_argument("unknown algorithm: " + name);
}

int main(int count, char **words)
{
    if (count != 5) {
        std::fputs("usage: pagmo ALGORITHM FUNCTION DIMENSION EVALUATIONS\n", stderr);
        return 2;
    }
    const auto search = algorithm_named(words[1], std::stoul(words[4]) / members - 1);
    const auto task = problem_named(words[2], std::stoul(words[3]));
    const auto start = std::clock();
    const auto last = search.evolve(population{task, members, 1u});
    std::printf("%.2f\n", 1e9 * (std::clock() - start) / CLOCKS_PER_SEC / last.get_problem().get_fevals());
}
