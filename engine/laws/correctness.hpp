// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/laws/refinement.hpp"

#include <optional>
#include <string>

namespace uriel::engine {

/// What a development claims, and the theorem that is offered for it.
struct Correctness {
    Scope scope;
    Program specification;
    Refinement refinement;
};

/// Why the item would not be verified even with all that its steps owe proved. For a development,
/// nothing means that one refinement leads from its specification to code, and that its steps list
/// exactly what that refinement owes.
std::optional<std::string> gap_in(const Item& item);

} // namespace uriel::engine
