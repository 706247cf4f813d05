// Private to uriel: not installed.
#pragma once

#include "engine/tactics/development.hpp"

#include <cstddef>
#include <optional>
#include <vector>

// A step names its specification only by its place among those that are open, so a change to one
// step moves the others. Here the development is replayed, and each specification is followed.
namespace uriel::ide::revise {

/// What must become of a later step, for it to stay with its specification.
struct Fate {
    bool is_stranded = false;           ///< what it refined is no longer there
    std::optional<engine::Focus> focus; ///< when its `at` must change
    std::vector<bool> idle_lets;        ///< of a stranded step: those that no other step needs
};

/// Each gives a fate for every step. `changed` counts from 0. `revised` differs from `original` in
/// that step alone.
std::vector<Fate> after_removing(const engine::Development& original, std::size_t changed,
                                 obligations::Prover& prover);
std::vector<Fate> after_replacing(const engine::Development& original,
                                  const engine::Development& revised, std::size_t changed,
                                  obligations::Prover& prover);

} // namespace uriel::ide::revise
