#pragma once

#include "obligations/normal/interval_fold.hpp"

#include <unordered_map>

namespace uriel::obligations {

/// A fold with the parts that do not mention its variables taken out. Folds with one skeleton and
/// equal parameters are equal. The ends of an `IntervalFold` are in neither.
struct Skeleton {
    Term shape;
    Terms parameters;

    static Skeleton of(Term fold);
};

enum class Arithmetic : std::uint8_t {
    Linear, ///< products and quotients of unknowns are uninterpreted, so the solver always ends
            ///< soon
    Native,
};

/// Takes formulas in normal form to ones that a solver can read. A model of the input gives a model
/// of the output, since the symbols that it brings in are private and can mean what they replace.
///
/// A fold becomes a function of its parameters. A sum over an interval becomes the difference of a
/// prefix function at its ends. A quantifier with no loose variable becomes a Boolean name.
class Lifter {
public:
    explicit Lifter(Arithmetic arithmetic) : arithmetic_(arithmetic) {}

    Term lift(Term term);
    /// What the quantifier's name implies, for the solver's own instantiation.
    Term meaning_of(Term quantifier);

private:
    Term lift_anew(Term term);
    Term lift_fold(Term fold);
    Terms lift_all(std::span<const Term> terms);
    std::string name_for(const char* stem, Term key);

    Arithmetic arithmetic_;
    std::unordered_map<Term, Term> lifted_;
    std::unordered_map<Term, std::size_t> numbers_;
};

/// A sum over an interval, in terms of a function that rises by the body's value at each index.
Term sum_by_prefixes(Term low, Term high, Term prefix_at_low, Term prefix_at_high);

} // namespace uriel::obligations
