#pragma once

#include "engine/laws/law.hpp"

#include <string_view>

namespace uriel::engine {

/// Whether a law is to skip one of its provisos or obligations: never. The definition has a file to
/// itself so that the tests can link another in its place, to show that the soundness oracle
/// notices each omission. Nothing that is installed holds any other.
bool is_waived(const Law& law, std::string_view check);

} // namespace uriel::engine
