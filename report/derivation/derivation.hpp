#pragma once

#include "engine/tactics/development.hpp"
#include "logic/text/printer.hpp"
#include "report/text/style.hpp"

#include <ostream>

namespace uriel::report {

struct DerivationLayout {
    logic::Spelling spelling = logic::Spelling::Ascii;
    bool every_law = false; ///< also the program after each law inside a step
    Style style;
    bool has_title = true; ///< false where it goes on from a heading
};

/// The derivation as its author would print it: each step with the part that it changed and what
/// it owes, then the collected code. `derived` has its `steps`.
void write_derivation(std::ostream& out, const engine::Development& development,
                      const engine::Derived& derived, const DerivationLayout& layout);

} // namespace uriel::report
