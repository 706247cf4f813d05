#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

#include <optional>
#include <string>

namespace uriel::engine {

struct Malformation {
    int line = 0;
    std::string message; ///< "`x` is assigned twice"
};

/// The first breach of the static rules: names are in scope; initial variables stand only in
/// postconditions; only variables are changed, none twice at once, and none that an array's length
/// mentions; arguments suit their parameters.
std::optional<Malformation> malformation(const Program& program, const Scope& scope);

} // namespace uriel::engine
