// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/case.hpp"

namespace uriel::obligations::inductive {

/// What the instances of lemmas and of the inductive hypothesis say of a case.
struct Consequences {
    bool is_contradictory = false;
    /// Each is true in the case.
    Literals facts;
    /// The hypothesis's own equations, which may be of use in either direction.
    Refs equations;
    /// Conditions of the hypothesis that the case leaves open.
    Refs open_conditions;
    /// That the measure falls, where a call matches and only a lemma could show it.
    Refs doubtful_descents;
};

/// Instantiates the theory's implications where their triggers match. `tried` holds the instances
/// that have already given what they can.
void add_consequences_of_lemmas(Case& settled, Theory& theory, Refs& tried, Consequences& found);

/// Instantiates a lemma that is being proved, at values for which its measure is smaller: those
/// that its calls match, and the parts of its variables' own values.
void add_consequences_of_hypothesis(const Lemma& hypothesis, Case& settled, Theory& theory,
                                    Refs& tried, Consequences& found);

} // namespace uriel::obligations::inductive
