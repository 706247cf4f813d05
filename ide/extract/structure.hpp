// Private to uriel: not installed.
#pragma once

#include "engine/program/program.hpp"
#include "engine/syntax/node.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace uriel::ide::extract {

/// A step that was taken: its tactic, and where in the whole program it applied.
struct Move {
    engine::syntax::Node tactic;
    engine::Program before;
    std::vector<std::size_t> path; ///< positions among `parts`, from the whole program down
};

/// The length of the path that all the moves share.
std::size_t shared_depth(std::span<const Move> moves);

/// One tactic that makes all the moves when it is applied at that depth of their path. Structural
/// combinators lead it to each move's place.
engine::syntax::Node as_one_tactic(std::span<const Move> moves, std::size_t depth);

} // namespace uriel::ide::extract
