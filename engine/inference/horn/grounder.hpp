// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

#include <array>

namespace uriel::engine::inference {

/// Whether the grounder may well miss a proof that involves the term: it has a fold, a recursive
/// function, or an operator on data.
bool is_opaque(Term term);

/// Makes formulas free of quantifiers, stores and folds. One query can then choose among hundreds
/// of guesses: `unsat` names those that it needs, and `sat` shows those that fail. The prover gives
/// neither.
class Grounder {
public:
    /// For a formula that is to be asserted, or with `is_asserted` false, denied.
    Term ground(Term formula, bool is_asserted = true);

    struct Support {
        Terms facts;
        bool is_linear = true;
    };
    /// The instances of the quantifiers in grounded formulas, and one step of each fold and call.
    Support support_of(std::span<const Term> formulas);

private:
    class Instantiation;

    /// `array[index]`, where the index determines a variable.
    struct Pattern {
        Term array;
        Term index;
    };
    struct Universal {
        Terms variables;
        Term claim;
        std::vector<std::vector<Pattern>> patterns; // for each variable
        Terms ends;
        std::map<Terms, Term> instances;
    };
    /// A fold from one integer up to another.
    struct Fold {
        Term binder;
        Term variable;
        Term filter;
        Term body;
    };

    Term ground_anew(Term formula, bool is_asserted);
    Term quantifier(Term formula, bool is_asserted);
    Term equal_arrays(Term formula, bool is_asserted);
    Term lowered(Term term);
    Term lowered_top(Term term);
    Term element(Term array, Term index);
    Term fold(Term term);
    Term instance(Term proxy, const Terms& values);
    Term unfolding(Term term);
    Term unfolding_of_fold(Term term);

    std::array<std::unordered_map<Term, Term>, 2> grounded_;
    std::unordered_map<Term, Term> lowered_;
    std::unordered_map<Term, Term> unfoldings_;
    std::unordered_map<Term, Universal> universals_; // by the Boolean that stands for each
    std::unordered_map<Term, std::string> fold_names_;
    std::map<std::string, Fold> folds_;
    std::size_t names_ = 0;
};

} // namespace uriel::engine::inference
