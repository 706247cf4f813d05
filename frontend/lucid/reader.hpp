#pragma once

#include "frontend/angel/items.hpp"

namespace uriel::frontend::lucid {

/// Reads `lucid name ... end`. The item's value is its `engine::lucid::Program`.
void read_lucid(angel::ItemContext& context);

} // namespace uriel::frontend::lucid
