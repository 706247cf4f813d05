// Private to uriel: not installed.
#pragma once

#include "engine/items/holes.hpp"

#include <optional>

namespace uriel::report {

/// "term", "invariant", "variant" or "derivation".
std::string_view to_string(engine::HoleKind kind);
std::optional<engine::HoleKind> hole_kind_named(std::string_view name);

/// "the loop at line 3 has no `invariant`"
std::string describe(const engine::Hole& hole);
/// What completes "found": "the invariant".
std::string subject_of(const engine::Hole& hole);
/// The filling; of a derivation, its steps.
std::vector<std::string> lines_of(const engine::Hole& hole);

} // namespace uriel::report
