#pragma once

#include "logic/terms/term.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace uriel::engine::semantics {

/// A program whose commands and tests mean nothing in particular: a term of guarded Kleene algebra
/// with tests, where guards may also overlap. The default is `skip`.
struct Scheme {
    enum class Kind : std::uint8_t {
        Sequence,
        Command,
        Alternation, ///< has no final state where no guard holds
        Iteration,
    };
    Kind kind = Kind::Sequence;
    std::size_t command = 0;
    /// One for each part of an alternation or iteration. All below the connectives is a test.
    logic::Terms guards;
    std::vector<Scheme> parts;
};

/// A run to its end that one scheme has and the other has not.
struct DistinguishingRun {
    /// The tests' values in one state. Those left out may have either.
    using Observation = std::vector<std::pair<logic::Term, bool>>;

    bool of_first = true;
    std::vector<Observation> states;
    std::vector<std::size_t> commands; ///< one between each two states
};

/// Nothing when the schemes relate the same states, whatever the commands and tests are. Throws
/// `AutomatonTooLarge`.
std::optional<DistinguishingRun> distinguish(const Scheme& first, const Scheme& second);

} // namespace uriel::engine::semantics
