#pragma once

#include "engine/items/item.hpp"
#include "engine/lucid/program/program.hpp"

#include <memory>

namespace uriel::engine::lucid {

/// A step for each invariant, `eventually` and claim. Each is a lemma for those below it.
Item obligations_of(const std::shared_ptr<const Program>& program);

} // namespace uriel::engine::lucid
