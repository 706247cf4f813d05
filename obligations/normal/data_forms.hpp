// Private to uriel: not installed.
#pragma once

#include "logic/data/operators.hpp"
#include "obligations/normal/notation.hpp"

#include <functional>

// The normal forms of folds over data, and the formulas that the rules and schemas for data share.
namespace uriel::obligations {

using logic::Term;

/// `sum{x | x in set @ body}` or the like product, whose range is finite whatever the set is.
struct SetFold {
    logic::Op op;
    Term set;
    Term body; ///< bound variable 0 is the member

    static std::optional<SetFold> of(Term term);
    [[nodiscard]] Term term() const;
    [[nodiscard]] Term member() const;
    [[nodiscard]] Term at(Term value) const;
    /// The fold of nothing.
    [[nodiscard]] Term unit() const;
};

/// `seq{i | low <= i < high & filter @ body}`; in the last two, bound variable 0 is `i`.
struct IntervalSequence {
    Term low;
    Term high;
    Term filter;
    Term body;

    static std::optional<IntervalSequence> of(Term term);
    [[nodiscard]] Term term() const;
};

/// Whether its values are, or hold, sequences, finite sets, bags or maps.
bool holds_collections(logic::Type type);
Term is_in(Term value, Term collection);
Term keys_of_map(Term map);
Term empty_like(Term collection);
/// The body of a binder of one variable, at a value.
Term body_at(Term body, Term value);

/// What is said of one member. It may not use the local name `%each`.
using OfMember = std::function<Term(Term)>;
Term for_members(Term collection, const OfMember& claim);
/// `Op::Forall` or `Op::Sum` over a sequence's elements, following the way that it is built.
Term over_elements(logic::Op op, Term sequence, const OfMember& each);

} // namespace uriel::obligations
