// Private to uriel: not installed.
#pragma once

#include "engine/inference/calculation/bank.hpp"
#include "engine/inference/problem/ends.hpp"

namespace uriel::engine::inference {

/// What the goal says that the occurrence of a hole equals.
Terms values_given_by(Term goal, Term occurrence);

/// A costly value that a calculation needed, and that no variable holds.
struct Need {
    Term value; ///< as the calculation met it
    Term kept;  ///< what a new variable should equal before each turn
};

/// Calculates as Kaldewaij does: splits the last term off a fold, or unfolds a function once, and
/// for what is left puts the variables that hold it. The bank's points say which those are.
class Unfolding {
public:
    /// Positions among the bank's points.
    using Points = std::vector<std::size_t>;

    explicit Unfolding(Bank& bank) : bank_(bank) {}

    /// A cheap term that agrees with this one at the points.
    std::optional<Term> cheapened(Term term, const Points& points, int depth = 0);

    /// The same among the smallest terms, with no unfolding.
    std::optional<Term> known_as(Term term, const Points& points);

    std::vector<Need> needs;

private:
    Points where(Term condition, bool truth, const Points& points);
    std::optional<Term> conditional(Term term, const Points& points, int depth);
    std::optional<Term> call(Term term, const Points& points, int depth);
    std::optional<Term> binder(Term term, const Points& points, int depth);
    std::optional<Term> split(Term term, const logic::OpenedBinder& parts, const End& end,
                              const Points& points, int depth);

    Bank& bank_;
    logic::Substitution earlier_; // takes the end that was split off back by one turn
};

} // namespace uriel::engine::inference
