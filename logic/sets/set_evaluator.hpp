// Private to uriel: not installed.
#pragma once

#include "logic/sets/operators.hpp"
#include "logic/values/evaluator.hpp"

namespace uriel::logic::sets {

/// The evaluator's rules for set theory. It has no state of its own: operands, bound variables and
/// fuel are those of the `logic::Evaluator` that it serves.
class SetEvaluator {
public:
    using Result = std::optional<Value>;
    using Truth = std::optional<bool>;
    using Values = std::vector<Value>;
    using Span = IntegerSpan;

    explicit SetEvaluator(logic::Evaluator& core) : core_(&core) {}

    /// Of a set operator, or of an equation between sets.
    Result of(Term term);
    std::optional<Span> span(Term set);

    // points.cpp
    /// The values that a membership, an inclusion or an equation leaves to a bound variable.
    std::optional<Values> candidates(Term variable, const Terms& conditions);
    Result whole_type(Type type);
    /// A few values of the type.
    Values samples(Type type);

private:
    /// The size of a set; none for an infinite one.
    using Extent = std::optional<Number>;

    /// From within a disjunction or an `exists`.
    std::optional<Values> nested_candidates(Term variable, Term condition);
    Result whole_datatype(Type type);

    bool spend(std::size_t steps) { return core_->spend(steps); }
    Result value(Term term) { return core_->eval(term); }

    // set_evaluator.cpp
    Truth same(Term a, Term b);
    Result set_operator(Term term);
    Result over_operands(Term term);
    Result pairs_from(Term relation, const Value& points);
    Result filtered(Term candidates, Term set);

    // membership.cpp
    Truth contains(Term set, const Value& element);
    Truth contains_pair(Term set, const Value& element);
    Truth contains_all(Term set, const Value& elements);
    Truth is_all_of(Term set, const Value& elements);
    Truth in_arrow(Term arrow, const Value& relation);
    Truth in_sequence_space(Term space, const Value& relation);
    Truth belongs(Term element, Term set);
    Truth included(Term part, Term whole);
    Result images(Term relation, const Value& point);
    Result at_point(Term binder, const Value& point, Term part);
    Result members_of_space(Term space);
    std::optional<Extent> extent(Term set);

    logic::Evaluator* core_;
};

} // namespace uriel::logic::sets
