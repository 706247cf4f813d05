#pragma once

#include "logic/sets/operators.hpp"
#include "logic/values/value.hpp"

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

namespace uriel::logic::sets {

struct Interpretation {
    std::unordered_map<Term, Value> values;
    /// How many members each declared type has.
    std::unordered_map<Type, std::int64_t> carriers;
};

/// Evaluates B formulas exactly and knows nothing of solvers. A result holds whatever the
/// ill-defined terms, the symbols and the names without a value stand for. Infinite sets have no
/// value, but can be asked about their members.
class Evaluator {
public:
    using Result = std::optional<Value>;
    using Truth = std::optional<bool>;

    /// The interpretation is read at each call. `fuel` bounds the steps of one call.
    explicit Evaluator(const Interpretation& interpretation, std::int64_t fuel = 1'000'000);

    Result evaluate(Term term);
    Truth holds(Term formula);
    /// The steps of all calls so far.
    [[nodiscard]] std::int64_t steps() const { return steps_; }

    /// A set of consecutive integers; a missing end is infinitely far.
    struct Span {
        std::optional<Number> low;
        std::optional<Number> high;
    };
    std::optional<Span> evaluate_span(Term set);

private:
    using Values = std::vector<Value>;
    /// Called at each point of a binder; returns false to stop.
    using PointVisitor = std::function<bool()>;
    /// The size of a set; none for an infinite one.
    using Extent = std::optional<Number>;

    // evaluator.cpp
    bool spend(std::size_t steps);
    Result value(Term term);
    Truth truth(Term formula);
    Truth connective(Term formula);
    Truth same(Term a, Term b);
    Result strict(Term term);
    Result set_operator(Term term);
    Result over_operands(Term term);
    Result pairs_from(Term relation, const Value& points);
    Result filtered(Term candidates, Term set);

    // binders.cpp
    Truth quantifier(Term formula);
    Result fold(Term binder);
    bool each_point(Term binder, const PointVisitor& visit);
    bool assign_rest(std::size_t count, const Terms& conditions, Term binder,
                     const PointVisitor& visit);
    std::optional<Values> candidates(Term variable, const Terms& conditions);
    std::optional<Values> between_bounds(Term variable, const Terms& conditions);
    Result whole_type(Type type);
    Values samples(Type type);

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
    std::optional<Span> span(Term set);
    std::optional<Extent> extent(Term set);

    const Interpretation* interpretation_;
    std::int64_t fuel_;
    std::int64_t steps_ = 0;
    std::int64_t limit_ = 0;
    std::vector<Result> bound_; // innermost last
};

/// Kleene's connectives.
std::optional<bool> and_then(std::optional<bool> a, const std::function<std::optional<bool>()>& b);
std::optional<bool> opposite(std::optional<bool> a);

/// The term that denotes the value. Nothing for a member of a declared type, which has no name.
std::optional<Term> literal(const Value& value, Type type);
/// Where the label stands among a record type's fields.
std::size_t field_position(Type record, const std::string& label);

} // namespace uriel::logic::sets
