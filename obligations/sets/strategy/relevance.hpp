// Private to uriel: not installed.
#pragma once

#include "obligations/sets/premises/premises.hpp"

namespace uriel::obligations::sets {

/// Orders premises by how near they are to a goal. A name leads to the premises that give its type
/// and to those in which it is one of the rarer names; their names lead on.
class Relevance {
public:
    /// Premises from `first_local_layer` on belong to this goal alone, and are never far.
    /// Those of later layers were its antecedents, and are as near as can be.
    Relevance(const std::vector<PremisePtr>& premises, const Terms& goal_marks,
              int first_local_layer);

    /// The nearest premises: `most` at most, up to `distance` steps away, and then those that cost
    /// a solver next to nothing.
    [[nodiscard]] Terms select(int distance, std::size_t most) const;

    [[nodiscard]] std::size_t size() const { return ranked_.size(); }

    static constexpr int any_distance = 1'000'000;
    /// Takes only the premises that speak of nothing but the goal's names and their types.
    static constexpr int focused = 0;
    /// Of those, the ones without `card`, `SIGMA` or `PI`, whose lemmas are many.
    static constexpr int uncounted = -1;
    /// Of those, the goal's own and the ones that give a type.
    static constexpr int typing = -2;
    /// The goal's own premises; those that type or define a name of theirs or of the goal's, and so
    /// on; and the light ones about those names. Rodin's selected hypotheses are a goal's own.
    static constexpr int own = -3;
    /// Those, with the laws that give the values of their functions point by point.
    static constexpr int own_with_laws = -4;

private:
    struct Ranked {
        Term formula;
        int distance;
        int focus; ///< the narrowest of `focused` to `typing` that takes it, or 1
        bool is_own;
        bool is_own_with_laws;
    };
    std::vector<Ranked> ranked_;
};

} // namespace uriel::obligations::sets
