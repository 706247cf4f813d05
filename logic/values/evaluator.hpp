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

/// Why a term has no value.
enum class Stuck : std::uint8_t {
    Unspecified, ///< a partial operator outside its domain
    Unbounded,   ///< a range that cannot be enumerated
    Unknown,     ///< a name without a value, or an uninterpreted symbol
    OutOfFuel,
};

struct EvaluatorOptions {
    std::uint64_t fuel = 1'000'000; ///< subterms visited in one `evaluate`
    /// Gives every unspecified number this value, which picks one of the logic's models. Without
    /// it, a result is one that holds whatever the unspecified values are.
    std::optional<std::int64_t> unspecified;
    /// The number of members of every declared type; without it they cannot be enumerated.
    std::optional<std::int64_t> universe;
    /// Asked about a subterm that the evaluator cannot finish (`Unbounded`, `Unknown`), with the
    /// values of its loose bound variables, innermost last.
    std::function<std::optional<Value>(Term, std::span<const Value>)> oracle;
};

/// Computes exact values and knows nothing of solvers. The connectives are Kleene's: `false & x` is
/// false whether or not `x` has a value.
class Evaluator {
public:
    /// The valuation is read at each call, so the caller may change it in between.
    explicit Evaluator(const Valuation& valuation, EvaluatorOptions options = {});

    /// Throws `LimitExceeded` when a number grows too large.
    std::optional<Value> evaluate(Term term);
    std::optional<bool> holds(Term formula);

    /// After a result without a value: why, and the subterm at fault.
    [[nodiscard]] Stuck stuck() const { return stuck_; }
    [[nodiscard]] Term stuck_at() const { return stuck_at_; }
    /// The last subterm of the last call that was given the value `options.unspecified`.
    [[nodiscard]] std::optional<Term> chosen() const { return chosen_; }
    /// The fuel that the last call used.
    [[nodiscard]] std::uint64_t spent() const { return options_.fuel - fuel_; }

private:
    using Result = std::optional<Value>;
    /// Called with each point of a binder's range on `bound_`; returns false to stop early.
    using PointVisitor = std::function<bool()>;

    Result eval(Term term);
    Result eval_operator(Term term);
    Result eval_connective(Term term);
    Result eval_arithmetic(Term term);
    Result eval_array(Term term);
    Result eval_application(Term term);
    Result eval_quantifier(Term term);
    Result eval_fold(Term term);
    Result consult_oracle(Stuck why, Term term);
    /// Whether the points that it had in view were the whole range.
    bool enumerate(Term binder, std::size_t position, const PointVisitor& visit_point);
    std::optional<Number> tightest(const Terms& bounds, bool greatest);
    Result give_up(Stuck why, Term term);
    Result unspecified(Term term);

    const Valuation* valuation_;
    EvaluatorOptions options_;
    std::vector<Value> bound_;
    std::unordered_map<Term, std::vector<Interval>> intervals_;
    struct Compiled {
        Term accepts;
        Term body;
        std::map<std::vector<Value>, Value> results; // of one `evaluate`
    };
    std::unordered_map<const Function*, Compiled> functions_;
    std::uint64_t fuel_ = 0;
    std::uint32_t depth_ = 0;
    bool stopping_ = false; // the innermost enumeration has been told to stop
    Stuck stuck_ = Stuck::Unknown;
    Term stuck_at_;
    std::optional<Term> chosen_;
};

} // namespace uriel::logic
