// Private to uriel: not installed.
#pragma once

#include "logic/terms/substitute.hpp"
#include "obligations/normal/notation.hpp"

namespace uriel::obligations {

/// Finds the instances of a quantifier whose terms a sequent already holds. It matches several
/// patterns at once, looks into binders, and solves linear equations on the way: `p(k - j, j)` and
/// `p(k - b, m)` meet `p(u - v, v)` and `p(t, m)` at `b = u - t`. It takes terms in any form.
class Matcher {
public:
    Matcher(const Terms& goals, const Terms& hypotheses);

    struct Match {
        Terms values;
        /// Higher for each term of the instance that is known, lower for each that is new.
        int merit = 0;
    };
    /// The best first.
    [[nodiscard]] std::vector<Match> matches(Term quantifier, std::size_t most) const;

private:
    struct Known {
        Term term;
        bool is_of_goal = false;
    };
    class Join;

    std::vector<Known> known_;
};

} // namespace uriel::obligations
