// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "logic/text/printer.hpp"

#include <string>
#include <string_view>

// A step's formulas as readers are shown them: with the names that the user gave by `let`.
namespace uriel::engine::proofs {

/// Whether a fact of this name is a line of a written proof. No user's name has a space.
inline bool is_proof_line(std::string_view fact) {
    return fact.starts_with("line ");
}

std::string formula_text(const Step& step, const obligations::Obligation& obligation);

/// `let name = E` for each that is in force at the step, and was not at the `earlier` one.
std::string lets_text(const Step& step, const Step* earlier,
                      logic::Spelling spelling = logic::Spelling::Ascii);

/// Its written proof, with calculations set out as Dijkstra's are: a term a line, and between two
/// terms the link and its hints. It reads back as the same proof. Empty when there is none.
std::string proof_text(const Step& step, logic::Spelling spelling = logic::Spelling::Ascii);

} // namespace uriel::engine::proofs
