// Private to uriel: not installed.
#pragma once

#include "engine/exercises/exercise.hpp"
#include "frontend/angel/module.hpp"

namespace uriel::frontend::angel {

/// The exercises that can be named at the end of a file, in the order in which they were written.
std::vector<std::shared_ptr<const engine::Exercise>> exercises_of(const Module& module);

/// The exercise that a `solution` of the file answers; null for any other item.
std::shared_ptr<const engine::Exercise> answered_by(const NamedItem& item, const Module& module);

} // namespace uriel::frontend::angel
