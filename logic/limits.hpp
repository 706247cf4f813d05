#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace uriel::logic {

/// Input that is past one of the manual's limits. It is reported as bad input, never as a fault.
class LimitExceeded : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bounds the recursion of every pass over terms; `with_deep_stack` has room for it.
inline constexpr std::uint32_t max_term_depth = 50'000;

/// Counts a shared subterm at each occurrence, as printing does.
inline constexpr std::uint64_t max_term_size = 20'000'000;

inline constexpr std::size_t max_number_bits = std::size_t{1} << 24U;

} // namespace uriel::logic
