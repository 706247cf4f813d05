#pragma once

#include "engine/b/rules/application/guards.hpp"
#include "engine/b/rules/application/usable_rule.hpp"

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// One application of a rule.
struct Firing {
    obligations::FactPtr fact;
    /// The goals that it leaves, or the hypotheses that it makes: typed and in normal form.
    Formulas results;
    std::set<std::size_t> used; ///< places in the stack
    std::string description;    ///< for the trace
};

/// Gives types to what rules make, from the identifiers of one sequent.
class Typist {
public:
    explicit Typist(const logic::sets::IntegerBounds& bounds) : bounds_(bounds) {}

    void learn_names_from(const Formula& formula);
    /// The predicates as terms, typed together; nothing when they have no type, or several. Each of
    /// `constants` is the sequent's identifier of that spelling, if it has one.
    [[nodiscard]] std::optional<logic::Terms>
    terms_of(Formulas predicates, const std::vector<std::string>& constants = {}) const;

private:
    logic::sets::IntegerBounds bounds_;
    std::map<std::string, Formula> names_;
};

/// Applies a backward rule to the situation's goal, or a rewrite rule to its rightmost subformula
/// that allows it.
std::optional<Firing> fire(const UsableRule& rule, Situation situation, const Typist& typist);

/// Every application of a forward rule that the hypothesis at this place sets off.
std::vector<Firing> fire_forward(const UsableRule& rule, std::size_t place, Situation situation,
                                 const Typist& typist);

} // namespace uriel::engine::b::rules
