// Private to uriel: not installed.
#pragma once

#include "logic/terms/function.hpp"
#include "obligations/canonical/slice.hpp"

#include <unordered_set>

namespace uriel::obligations {

/// What formulas speak of, through the bodies and the types of their functions too.
struct Vocabulary {
    /// Names, symbols and declared types, each as a term that stands for it: a hypothesis can
    /// restrict what these mean.
    std::unordered_set<logic::Term> open;
    std::unordered_set<const logic::Function*> functions;
    /// The kinds of operator that solvers are weak at, each as one of its kind.
    std::unordered_set<logic::Op> theories;
    /// The declared types, as they were met.
    std::vector<logic::Type> types;

    void add(logic::Term formula);

private:
    void add_part(logic::Term part);
    void add_type(logic::Type type);
};

} // namespace uriel::obligations
