#pragma once

#include "logic/terms/term.hpp"

#include <functional>
#include <vector>

namespace uriel::obligations {

/// One conjunct of a formula's conclusion. Values that make its hypotheses true and its goal false
/// make the whole formula false.
struct Piece {
    logic::Terms hypotheses;
    logic::Term goal;
    /// The names given to the variables of the quantifiers around the goal, outermost first.
    logic::Terms opened;
};

/// Is given the variable and the names opened before it.
using VariableNamer = std::function<logic::Term(const logic::Binding&, const logic::Terms&)>;

/// Formulas that differ only in their names give pieces that correspond one to one.
std::vector<Piece> split(logic::Term formula, const VariableNamer& name_for);

} // namespace uriel::obligations
