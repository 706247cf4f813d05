// Runs each generated function and its twin, written directly in C++, turn and turn about. Prints a
// line for each pair: its name, and the least processor time of each.
#include "algorithms.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>

namespace generated = angel::algorithms;

namespace direct {

template <class T> using Matrix = std::vector<std::vector<T>>;

std::size_t binary_search(const std::vector<std::int32_t>& s, std::int32_t x) {
    std::size_t lo = 0;
    for (std::size_t hi = s.size(); lo < hi;) {
        const std::size_t mid = (lo + hi) / 2;
        if (s[mid] < x) {
            lo = mid + 1;
        } else {
            hi = mid;
        }
    }
    return lo;
}

void sift(std::vector<std::int32_t>& a, std::size_t k, std::size_t size) {
    for (std::size_t child = 2 * k + 1; child < size; k = child, child = 2 * k + 1) {
        if (child + 1 < size && a[child] < a[child + 1]) {
            ++child;
        }
        if (a[k] >= a[child]) {
            return;
        }
        std::swap(a[k], a[child]);
    }
}

void heapsort(std::vector<std::int32_t>& a) {
    for (std::size_t p = a.size() / 2; p-- > 0;) {
        sift(a, p, a.size());
    }
    for (std::size_t p = a.size(); p-- > 1;) {
        std::swap(a[0], a[p]);
        sift(a, 0, p);
    }
}

std::int64_t sieve(std::vector<std::uint8_t>& composite) {
    const std::size_t n = composite.size();
    std::int64_t primes = 0;
    for (std::size_t i = 2; i < n; ++i) {
        if (composite[i] == 0) {
            ++primes;
            for (std::size_t j = 2 * i; j < n; j += i) {
                composite[j] = 1;
            }
        }
    }
    return primes;
}

void multiply(const Matrix<std::int16_t>& a, const Matrix<std::int16_t>& b,
              Matrix<std::int64_t>& c) {
    const std::size_t n = a.size();
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) {
            std::int64_t total = 0;
            for (std::size_t k = 0; k < n; ++k) {
                total += a[i][k] * b[k][j];
            }
            c[i][j] = total;
        }
    }
}

} // namespace direct

namespace {

template <class Work> [[gnu::noinline]] auto timed(const Work& work, double& least) {
    const std::clock_t start = std::clock();
    auto result = work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    return result;
}

template <class Work, class Function, class Twin>
void race(const char* name, const Work& work, Function function, Twin twin) {
    double times[] = {1e9, 1e9};
    for (int round = 0; round < 15; ++round) {
        if (timed([&] { return work(function); }, times[0]) !=
            timed([&] { return work(twin); }, times[1])) {
            std::fprintf(stderr, "the two versions of %s disagree\n", name);
            std::exit(1);
        }
    }
    std::printf("%s %f %f\n", name, times[0], times[1]);
}

} // namespace

int main() {
    std::mt19937 random(1);
    std::vector<std::int32_t> numbers(400'000);
    std::ranges::generate(numbers, random);
    std::vector<std::int32_t> sorted = numbers;
    std::ranges::sort(sorted);
    direct::Matrix<std::int16_t> matrix(350, std::vector<std::int16_t>(350));
    for (auto& row : matrix) {
        std::ranges::generate(row, random);
    }

#define RACE(name, work)                                                                           \
    race(                                                                                          \
        #name, work, [](auto&... each) { return generated::name(each...); },                       \
        [](auto&... each) { return direct::name(each...); })
    RACE(binary_search, [&](auto search) {
        std::size_t total = 0;
        for (const std::int32_t x : numbers) {
            total += search(sorted, x);
        }
        return total;
    });
    RACE(heapsort, [&](auto sort) {
        std::vector<std::int32_t> copy = numbers;
        sort(copy);
        return copy;
    });
    RACE(sieve, [&](auto count) {
        std::vector<std::uint8_t> composite(8'000'000);
        return count(composite);
    });
    RACE(multiply, [&](auto multiply) {
        direct::Matrix<std::int64_t> product(matrix.size(),
                                             std::vector<std::int64_t>(matrix.size()));
        multiply(matrix, matrix, product);
        return product;
    });
}
