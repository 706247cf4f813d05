// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/strategies.hpp"

namespace uriel::obligations::counting {

struct Multiple {
    Term weight;
    Term sum;
    /// Under which it counts at all.
    Term condition;

    /// The sum, with that condition in its range.
    [[nodiscard]] Term conditional() const;
};

/// Multiples of sums over the same number of integers, plus a rest.
struct Combination {
    std::vector<Multiple> multiples;
    Term rest = zero();

    /// Of a number in normal form. Sums with fewer variables than others go to the rest.
    static Combination of(Term number);

    [[nodiscard]] const std::vector<logic::Binding>& bindings() const {
        return multiples.at(0).sum.bindings();
    }
    /// These two leave out the rest. The loose variables of the second are the point.
    [[nodiscard]] Term total() const;
    [[nodiscard]] Term at_a_point() const;
    /// What the sums have on the lines, each of which is an equation for one of their variables.
    [[nodiscard]] Combination on(const Terms& lines) const;
};

enum class Care : std::uint8_t { Brief, Thorough };

/// Takes no sum apart, unless it speaks of one of these names.
std::optional<Theorem> prove_without_sums(const Rounds& goal, const kernel::Sequent& sequent,
                                          const Terms& point, Care care);

/// Cuts in that the total, less what lies on the lines, is 0 (`Eq`) or at most 0 (`Le`), if that is
/// so at each point off the lines.
bool cut_comparison(Reduction& reduction, Op op, const Combination& sums, const Terms& lines,
                    const Rounds& goal, Care care);

/// Lets the lemmas that are cut from here on assume these parts of the denied goal.
void assume_denials(Reduction& reduction, const Terms& denials);

/// The line of a single variable's being this value.
Term at_index(Term value);
/// `sum{i | low <= i < high @ body}`
Term sum_of(Term low, Term high, Term body);
/// The indices at which the formulas read an array that the sum reads at its own.
Terms indices_read_for(Term sum, const Terms& formulas);

/// Cuts in what follows for each array that is a permutation of its indices, and gives the sums
/// that this brings in.
Terms cut_permutations(Reduction& reduction, const Terms& folds, const Rounds& goal);

/// For a sum of sums, or of an array that a hypothesis equates with sums: cuts in that it is one
/// sum over pairs, which may then be taken the other way round. False when there is none.
bool cut_double_counts(Reduction& reduction, const Terms& folds, const Rounds& goal);

} // namespace uriel::obligations::counting
