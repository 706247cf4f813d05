// Private to uriel: not installed.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {

namespace syntax {
struct Node;
}

enum class HoleKind : std::uint8_t {
    Term,       ///< a `?`
    Invariant,  ///< of a loop that has none
    Variant,    ///< likewise
    Derivation, ///< `tactic auto()`
};

/// A part of an item that its author left to be found.
struct Hole {
    HoleKind kind = HoleKind::Term;
    std::string file; ///< not the item's, when the hole stands in an imported tactic
    int line = 0;
    int column = 0;
    /// The bytes that the filling takes the place of. A loop's annotation is inserted.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    /// A term or a tactic, as it would be written there; empty when none was found.
    std::string filling;
    /// A derivation again, as the tactics of consecutive steps.
    std::vector<std::string> steps;
};

/// How an item's holes are filled.
struct Search {
    /// When false no hole is filled, and each is still listed in `Item::holes`.
    bool is_allowed = true;
    /// Under `uriel check`: the folder whose fillings are taken, with no search.
    std::string certificates;
    /// Reads a term or a tactic. Throws `syntax::Error`. No hole is filled without it.
    std::function<syntax::Node(std::string_view text, bool is_tactic)> parse;
};

} // namespace uriel::engine
