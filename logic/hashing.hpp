#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

// Hashes order terms, and the order reaches the solvers, so they are the same on every platform.
namespace uriel::logic {

inline std::size_t mix(std::uint64_t seed, std::uint64_t value) {
    std::uint64_t mixed = (seed ^ value) * 0x9e3779b97f4a7c15ULL + (seed << 7U) + 1;
    mixed ^= mixed >> 29U;
    mixed *= 0xbf58476d1ce4e5b9ULL;
    return mixed ^ (mixed >> 32U);
}

inline std::size_t mix(std::uint64_t seed, std::string_view text) {
    for (const char letter : text) {
        seed = mix(seed, static_cast<unsigned char>(letter));
    }
    return seed;
}

} // namespace uriel::logic
