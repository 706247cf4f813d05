#pragma once

#include "obligations/sets/unfolding/knowledge.hpp"

#include <array>
#include <unordered_map>

namespace uriel::obligations::sets {

/// Rewrites B formulas to a core: `&`, `or` and quantifiers over literals, in which only sets with
/// no structure have members, and a known function is a domain and an application. Every step is an
/// equivalence under the knowledge; the sign only chooses the form that solvers handle best.
class Unfolder {
public:
    explicit Unfolder(Knowledge knowledge) : knowledge_(std::move(knowledge)) {}

    /// The core form of the formula, or of its negation. Equations between sets are left standing,
    /// as are the formulas inside expressions.
    Term unfold(Term formula, bool positive = true);
    /// The core form of an equation between sets, or of its negation, in terms of their members.
    Term unfold_set_equation(Term a, Term b, bool positive);
    /// Computes what an expression's form gives away. Binders are not entered.
    Term reduce(Term expression);

    /// Whether the reduced relation is a function by its form.
    bool is_function(Term relation);
    /// Whether membership of the reduced set is a core atom.
    [[nodiscard]] bool is_structureless(Term set) const;
    /// A formula that says that the reduced relation is a sequence.
    Term is_sequence(Term relation);

    /// Allows so many steps from now on. Past them, `LimitExceeded` is thrown.
    void allow(std::size_t steps) { steps_left_ = steps; }
    Scope& scope() { return scope_; }
    [[nodiscard]] const Knowledge& knowledge() const { return knowledge_; }
    [[nodiscard]] std::size_t remembered() const {
        return reduced_.size() + unfolded_[0].size() + unfolded_[1].size();
    }

private:
    /// A function at one point.
    struct Mapping {
        Term defined;
        Term value;
    };

    // formulas.cpp
    void spend();
    Term unfold_anew(Term formula, bool positive);
    Term equation(Term a, Term b, bool positive);
    Term order(Term low, Term high);
    Term equivalence(Term a, Term b, bool positive);
    Term inclusion(Term part, Term whole);
    Term distinctness(Term formula, bool positive);
    std::optional<Term> finiteness(Term set);

    // quantifiers.cpp
    Term quantifier(Term formula, bool positive);
    Term failed_witnesses(const Terms& variables, Term body);
    Term close(Op quantifier, Terms variables, Term body);
    std::optional<Term> eliminate(Op quantifier, const Terms& variables, const Terms& items);
    std::optional<Term> expand(Op quantifier, const Terms& variables, const Terms& items);

    // membership.cpp
    std::optional<Term> membership(Term element, Term set, bool positive);
    std::optional<Term> in_relation(Term from, Term to, Term relation);
    std::optional<Term> in_domain(Term point, Term relation);
    Term in_set_of(Term element, Term set);
    Term in_arrow(Term relation, Term arrow, bool positive);
    Term in_sequence_space(Term relation, Term space, bool positive);
    Term functional(Term relation, bool positive);
    Term onto(Term relation, Term set);

    // expressions.cpp
    Term reduce_anew(Term expression);
    std::optional<Term> reduce_number(Term expression);
    std::optional<Term> reduce_set(Term set);
    std::optional<Term> reduce_comprehension(Term set);
    std::optional<Term> reduce_domain(Term relation);
    std::optional<Term> reduce_card(Term set);
    Term reduce_fold(Term fold);

    // functions.cpp
    Term application(Term function, Term point);
    std::optional<Mapping> mapping(Term function, Term point);
    std::optional<Mapping> table_mapping(Term table, Term point);
    std::optional<Term> evident_size(Term relation);
    [[nodiscard]] bool is_natural(Term number) const;
    std::optional<Term> reduce_sequence(Term expression);
    std::optional<Term> flatten_by_form(Term parts);
    std::optional<Term> range_by_form(Term sequence);

    Knowledge knowledge_;
    Scope scope_;
    std::size_t steps_left_ = SIZE_MAX;
    std::array<std::unordered_map<Term, Term>, 2> unfolded_;
    std::unordered_map<Term, Term> reduced_;
};

/// The value of a term without names, if the evaluator soon finds it.
std::optional<Term> evaluated(Term term);
/// B's `/` or `mod` in terms of the Euclidean operators.
Term meaning_of_division(Term division);

} // namespace uriel::obligations::sets
