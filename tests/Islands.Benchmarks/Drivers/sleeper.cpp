// A slow objective that costs next to no processor time: Rosenbrock's function over the lines protocol, after a sleep.
// Usage: sleeper MEAN_SECONDS uniform|lognormal
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <random>
#include <sstream>
#include <string>
#include <thread>

static double rosenbrock(const std::string& line) {
    std::istringstream numbers(line);
    double sum = 0, a = 0, b = 0;
    for (numbers >> a; numbers >> b; a = b) {
        sum += 100 * (a * a - b) * (a * a - b) + (a - 1) * (a - 1);
    }
    return sum;
}

int main(int count, char** words) {
    if (count != 3) {
        std::fputs("Usage: sleeper MEAN_SECONDS uniform|lognormal\n", stderr);
        return 2;
    }

    const double mean = std::stod(words[1]);
    const bool is_uniform = std::string(words[2]) == "uniform";
    std::mt19937_64 random(std::random_device{}());
    std::uniform_real_distribution<double> uniform(0.25, 1.75);

    // Its mean and its deviation are both 1.
    std::lognormal_distribution<double> lognormal(-std::log(2.0) / 2, std::sqrt(std::log(2.0)));
    for (std::string line; std::getline(std::cin, line);) {
        std::this_thread::sleep_for(std::chrono::duration<double>(mean * (is_uniform ? uniform(random) : lognormal(random))));
        std::printf("%.17g\n", rosenbrock(line));
        std::fflush(stdout);
    }
}
