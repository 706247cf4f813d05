#pragma once

#include "logic/sets/operators.hpp"
#include "logic/values/evaluator.hpp"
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

/// `logic::Evaluator`, set up for B: a result holds whatever the ill-defined terms, the symbols and
/// the names without a value stand for, and the steps of all calls are counted.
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

    using Span = IntegerSpan;
    std::optional<Span> evaluate_span(Term set);

private:
    logic::Evaluator core_;
    std::int64_t steps_ = 0;
};

/// Kleene's connectives.
std::optional<bool> and_then(std::optional<bool> a, const std::function<std::optional<bool>()>& b);
std::optional<bool> opposite(std::optional<bool> a);

/// The term that denotes the value. Nothing where B has none: for a member of a declared type, an
/// array or a bag.
std::optional<Term> literal(const Value& value, Type type);
/// Where the label stands among a record type's fields.
std::size_t field_position(Type record, const std::string& label);

} // namespace uriel::logic::sets
