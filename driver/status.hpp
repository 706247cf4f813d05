// Private to uriel: not installed.
#pragma once

#include <cstdint>
#include <stdexcept>

namespace uriel::report {
struct Report;
}

namespace uriel::driver {

enum class Exit : std::uint8_t { Success = 0, NotVerified = 1, BadInput = 2, InternalError = 3 };

/// Ends a command with `uriel: error: ...` and `Exit::BadInput`.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

Exit exit_status(const report::Report& report);

} // namespace uriel::driver
