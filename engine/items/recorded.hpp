// Private to uriel: not installed.
#pragma once

#include <cstdint>

namespace uriel::engine {

/// What another tool's status file says of a goal. It plays no part in any verdict.
enum class Recorded : std::uint8_t {
    Nothing,
    Automatic,
    Interactive,
    Proved,   ///< in a way that the record does not tell
    Reviewed, ///< accepted by a person, with no proof
    Open,
};

} // namespace uriel::engine
