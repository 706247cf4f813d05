#pragma once

#include "obligations/canonical/problem.hpp"
#include "obligations/strategy/finding.hpp"
#include "obligations/strategy/session.hpp"

namespace uriel::obligations {

enum class Depth : std::uint8_t {
    Glance, ///< for claims that are expected to be false, and are not worth much time
    First,  ///< the first stage of the full attack, which proves most of what is true
    Full,
};

/// Takes all the pieces through each stage, cheapest first, so that a false piece is found before a
/// hard one has used up the time.
Finding solve(const Problem& problem, Session& session, Depth depth);

} // namespace uriel::obligations
