// Private to uriel: not installed.
#pragma once

#include "engine/syntax/names.hpp"
#include "engine/syntax/node.hpp"

#include <cstdint>
#include <vector>

namespace uriel::ide::extract {

/// From the most useful to the most likely to mean the same.
enum class Generality : std::uint8_t {
    Shared,   ///< a formula that holds another argument is built from that one's parameter
    Separate, ///< each different argument is a parameter
    Literal,  ///< there is no parameter
};

struct Generalised {
    std::vector<engine::syntax::Node> parameters;
    std::vector<engine::syntax::Node> arguments; ///< that give the tactic back
    engine::syntax::Node body;
};

/// Turns the arguments of the tactic's laws and calls into parameters, named for their parts.
/// `names` are those at the end of the file.
Generalised generalise(engine::syntax::Node tactic, Generality generality,
                       const engine::syntax::Names& names);

} // namespace uriel::ide::extract
