#pragma once

#include "logic/values/drawer.hpp"
#include "logic/values/evaluator.hpp"
#include "obligations/counterexamples/plan.hpp"
#include "obligations/kernel/countermodel.hpp"

#include <map>
#include <utility>

namespace uriel::obligations {

/// Looks for values on which the evaluator finds the hypotheses true and the goal false. Smaller
/// values come first, and every run goes the same way. It only proposes them: see `kernel::Gate`.
class Search {
public:
    explicit Search(const Claim& claim);
    Search(const Search&) = delete;
    Search& operator=(const Search&) = delete;

    /// Goes on from where it stopped, for this much of the evaluator's fuel. The result has nothing
    /// undecided.
    std::optional<Counterexample> run(std::uint64_t fuel);
    /// As `run`, but builds each array to meet its conditions, an element at a time.
    std::optional<Counterexample> run_filling(std::uint64_t fuel);
    /// As `run`, for other values than it has found.
    std::optional<Counterexample> another(std::uint64_t fuel);
    /// Tries a solver's values, and then others like them.
    std::optional<Counterexample> follow(const logic::Valuation& hints, std::int64_t universe,
                                         std::uint64_t fuel);

    /// The latest candidates with something undecided; each is handed over once.
    std::vector<Counterexample> take_doubtful() { return std::exchange(doubtful_, {}); }
    [[nodiscard]] Terms names() const;

private:
    enum class Truth : std::uint8_t { False, Undecided, True };

    std::optional<Counterexample> restart_until_spent(std::uint64_t fuel);
    bool extend(std::size_t turn);
    std::optional<logic::Value> choose(const Turn& turn, bool first_try);
    logic::Value filled(const Turn& turn, const logic::Value& drawn);
    bool fill(Term array, const std::vector<std::size_t>& checks, const logic::Value& drawn,
              std::vector<logic::Value>& items, int& tries_left);
    bool passes(const std::vector<std::size_t>& checks);
    bool accept();
    Truth judge(std::size_t condition, std::optional<std::int64_t> unspecified);
    std::optional<logic::Value> evaluate(Term term, std::optional<std::int64_t> unspecified);
    logic::Evaluator& evaluator(std::optional<std::int64_t> unspecified);

    Terms conditions_; // the axioms come last
    std::size_t first_axiom_;
    SearchPlan plan_;
    logic::Drawer generator_;
    logic::Valuation values_;
    const logic::Valuation* hints_ = nullptr;
    std::map<std::tuple<std::optional<std::int64_t>, std::int64_t, bool>, logic::Evaluator>
        evaluators_;
    std::optional<Counterexample> found_;
    std::vector<Counterexample> doubtful_;
    std::uint64_t spent_ = 0;
    std::uint64_t limit_ = 0;
    std::int64_t restarts_ = 0;
    std::int64_t universe_ = 1;
    std::int64_t choice_ = 0;
    int tries_left_ = 0;
    bool exact_hints_ = false;
    bool fills_ = false;
    /// The terms that the conditions equate with each element of an array.
    std::map<std::pair<Term, std::size_t>, Terms> equated_;
};

} // namespace uriel::obligations
