#pragma once

#include "logic/algebra/ranges.hpp"
#include "logic/terms/term.hpp"
#include "logic/values/value.hpp"

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

namespace uriel::logic {

using Valuation = std::unordered_map<Term, Value>;
/// How many members each declared type has.
using Carriers = std::unordered_map<Type, std::int64_t>;

/// Why a term has no value.
enum class Stuck : std::uint8_t {
    Unspecified, ///< a partial operator outside its domain
    Unbounded,   ///< a range that cannot be enumerated
    Unknown,     ///< a name without a value, or an uninterpreted symbol
    OutOfFuel,
};

struct EvaluatorOptions {
    std::uint64_t fuel =
        1'000'000; ///< for one `evaluate`: subterms, points, and words of large numbers
    /// Gives every unspecified number this value, which picks one of the logic's models. Without
    /// it, a result is one that holds whatever the unspecified values are.
    std::optional<std::int64_t> unspecified;
    /// The number of members of every declared type; without it they cannot be enumerated.
    std::optional<std::int64_t> universe;
    /// Asked about a subterm that the evaluator cannot finish (`Unbounded`, `Unknown`), with the
    /// values of its loose bound variables, innermost last.
    std::function<std::optional<Value>(Term, std::span<const Value>)> oracle;
    /// The sizes of particular declared types, before `universe`. Read at each call.
    const Carriers* carriers = nullptr;
    /// For formulas full of machine-sized bounds: a range that is longer than the fuel is not
    /// walked, but sampled, and far from 0 too.
    bool samples_long_ranges = false;
};

/// Consecutive integers; a missing end is infinitely far.
struct IntegerSpan {
    std::optional<Number> low;
    std::optional<Number> high;
};

namespace sets {
class SetEvaluator;
}

/// Computes exact values and knows nothing of solvers. The connectives are Kleene's: `false & x` is
/// false whether or not `x` has a value. An infinite set has no value, but can be asked about its
/// members.
class Evaluator {
public:
    /// The valuation is read at each call, so the caller may change it in between.
    explicit Evaluator(const Valuation& valuation, EvaluatorOptions options = {});

    /// Throws `LimitExceeded` when a number grows too large.
    std::optional<Value> evaluate(Term term);
    std::optional<bool> holds(Term formula);

    /// The ends of a set of integers that plainly has no gap.
    std::optional<IntegerSpan> evaluate_span(Term set);

    /// After a result without a value: why, and the subterm at fault.
    [[nodiscard]] Stuck stuck() const { return stuck_; }
    [[nodiscard]] Term stuck_at() const { return stuck_at_; }
    /// The last subterm of the last call that was given the value `options.unspecified`.
    [[nodiscard]] std::optional<Term> chosen() const { return chosen_; }
    /// The fuel that the last call used.
    [[nodiscard]] std::uint64_t spent() const { return options_.fuel - fuel_; }

private:
    friend class sets::SetEvaluator;

    using Result = std::optional<Value>;
    /// Called with each point of a binder's range on `bound_`; returns false to stop early.
    using PointVisitor = std::function<bool()>;

    /// What confines the variables of a binder.
    struct Confines {
        Terms conditions;
        std::optional<std::vector<Interval>> intervals;
    };
    /// Values for one variable: those listed, or else those with the ordinals of the span.
    struct Points {
        std::optional<std::vector<Value>> listed;
        IntegerSpan ordinals;
        bool are_all = false;
    };
    struct Compiled {
        Term accepts;
        Term body; // of a function without one: that a result is of its type

        std::map<std::vector<Value>, Value> results; // of one `evaluate`
    };

    void restart();
    bool spend(std::uint64_t fuel);
    Result eval(Term term);
    Result eval_operator(Term term);
    Result eval_connective(Term term);
    Result eval_strict(Term term);
    Result eval_store(Term term);
    Result eval_data(Term term);
    Result eval_sets(Term term);
    Result chosen_within(Term call, Term is_of_its_type);
    Result eval_application(Term term);
    std::optional<std::vector<Value>> eval_all(std::span<const Term> terms);
    Result charged(Result result);
    Result consult_oracle(Stuck why, Term term);
    Result give_up(Stuck why, Term term);
    Result unspecified(Term term);
    [[nodiscard]] std::optional<std::int64_t> size_of(Type declared) const;

    // evaluate_binders.cpp
    Result eval_quantifier(Term term);
    Result eval_fold(Term term);
    /// Whether the points that it had in view were the whole range.
    bool enumerate(Term binder, const PointVisitor& visit_point);
    bool assign_rest(Term binder, Confines& confines, const PointVisitor& visit_point, bool& going);
    Points points_for(Term binder, std::size_t position, Confines& confines);
    IntegerSpan bounds_for(Term binder, std::size_t position, Confines& confines);
    Points sample(Type type, const IntegerSpan& bounds);

    const Valuation* valuation_;
    EvaluatorOptions options_;
    std::vector<Result> bound_; // innermost last; empty while a variable waits for its value
    std::unordered_map<Term, Confines> confines_;
    std::unordered_map<const Function*, Compiled> functions_;
    std::uint64_t fuel_ = 0;
    std::uint32_t depth_ = 0;
    Stuck stuck_ = Stuck::Unknown;
    Term stuck_at_;
    std::optional<Term> chosen_;
};

} // namespace uriel::logic
