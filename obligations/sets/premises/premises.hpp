#pragma once

#include "obligations/sets/vocabulary.hpp"

#include <memory>
#include <vector>

namespace uriel::obligations::sets {

/// A hypothesis that is no conjunction.
struct Premise {
    Term formula;
    /// The names and carrier sets that it mentions, or did before definitions were substituted.
    Terms marks;
    /// What it gives the type of, if anything.
    std::optional<Term> subject;
    /// Premises assumed together have the same layer; later ones, a higher one.
    int layer = 0;
};
using PremisePtr = std::shared_ptr<const Premise>;

/// Hypotheses, taken apart, with witnesses for their existential quantifiers, and with the names
/// that an equation defines replaced by their definitions. Copies share their premises.
class Premises {
public:
    /// A function that keeps its name is still known to be a function, with its domain.
    enum class Functions : std::uint8_t { Replaced, Named };

    explicit Premises(Functions functions = Functions::Replaced) : functions_(functions) {}

    void assume(const Terms& formulas);
    /// Puts a new name for a term that the premises imply to be in the set, and assumes both.
    Term name(Term term, Term set);

    /// The formula without built-in and defined names.
    [[nodiscard]] Term resolved(Term formula) const;
    [[nodiscard]] const std::vector<PremisePtr>& all() const { return premises_; }
    /// No definition mentions a defined name.
    [[nodiscard]] const logic::Substitution& definitions() const { return definitions_; }
    [[nodiscard]] int last_layer() const { return layers_; }
    /// Whether the formula holds a name of the kind that is made here, for a witness or for a part
    /// of a tuple. Such a name is fresh only if nothing that is assumed brings one in.
    [[nodiscard]] static bool holds_own_name(Term formula);

private:
    Term new_name(Type type);
    void take_apart(Term formula, bool positive, Terms& parts);
    void take_tuple_apart(Term tuple, Term space, Terms& parts);

    std::uint32_t names_made_ = 0;
    Functions functions_;
    std::vector<PremisePtr> premises_;
    logic::Substitution definitions_;
    int layers_ = 0;
};

/// The names and the carrier sets that the terms mention.
Terms marks_of(const Terms& terms);

/// One of the things that a goal asks for.
struct Case {
    Terms assumptions;
    Term goal;
};
/// Takes conjunctions, implications and universal quantifiers off the goal.
std::vector<Case> cases_of(Term goal);

} // namespace uriel::obligations::sets
