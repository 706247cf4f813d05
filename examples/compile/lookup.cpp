#include "search.hpp"

#include <iostream>

int main() {
    const std::vector<std::int32_t> primes{2, 3, 5, 7, 11, 13};
    std::cout << angel::search::rank(primes, 10) << " primes are less than 10\n";
}
