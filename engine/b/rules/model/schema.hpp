#pragma once

#include "engine/b/rules/model/rule.hpp"
#include "logic/sets/operators.hpp"

#include <map>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// What a rule claims, with its guards turned into hypotheses and freshness conditions. Validation
/// proves the schema, and the engine applies a rule only where that is an instance of it.
struct Schema {
    RuleKind kind = RuleKind::Backward;
    Formulas hypotheses; ///< hold where the goal stands
    Formulas subgoals;   ///< follow from all the hypotheses there
    Formulas truths;     ///< hold by the form of the jokers' values, so under any binder too
    Formula conclusion;
    /// Equations between what is substituted and what for: they must have a type, not hold.
    Formulas typings;

    /// The jokers that the guards spell out in terms of others. They occur in nothing above.
    Assignment equated;
    /// The jokers that are lists of variables. Different ones share no variable.
    JokerSet variables;
    /// For each other joker, the variables that it may mention, where that matters.
    std::map<std::string, JokerSet> dependence;
    /// The variables that no hypothesis mentions: the subgoals hold for all their values.
    JokerSet generalised;
    /// Of a rewrite rule: the jokers that mean the same at the place of the rewrite as outside it.
    JokerSet shielded;
    /// Those that do not, although they occur both in the rewrite and in its conditions.
    JokerSet exposed;
    /// The jokers that may stand for several items of `[a]`. Above, each is the sequence of those.
    JokerSet lists;
    /// Those that Atelier B would let stand for several, but that the rule also uses as one value.
    JokerSet misused_lists;
    std::vector<std::string> constants;
    /// Guards that say more than the schema does, so that a counterexample to it may be none.
    std::vector<std::string> approximations;

    /// The hypotheses, subgoals, truths and conclusion, in that order.
    [[nodiscard]] Formulas statement() const;
    /// The variables that the formula's jokers may mention.
    [[nodiscard]] JokerSet dependence_of(const Formula& formula) const;
};

struct SchemaOptions {
    bool normalised = true; ///< as in `Rule`
    logic::sets::IntegerBounds bounds;
    bool single_items = false; ///< no joker is a list
};

/// Throws `Malformed`.
Schema schema_of(const Parts& parts, const SchemaOptions& options);

/// The value of a numeral in `0..MAXINT`.
std::optional<logic::Number> natural_of(const Formula& formula,
                                        const logic::sets::IntegerBounds& bounds);

} // namespace uriel::engine::b::rules
