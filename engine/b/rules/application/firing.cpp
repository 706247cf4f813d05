#include "engine/b/rules/application/firing.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::b::rules {
namespace {

constexpr std::size_t cost_of_typing = 10; // a symbol, in units of fuel

std::string quoted(const Formulas& formulas) {
    std::vector<std::string> texts;
    for (const Formula& formula : formulas) {
        texts.push_back(quote(formula));
    }
    return fmt::format("{}", fmt::join(texts, " and "));
}

std::string describe(const UsableRule& rule, const Match& match, const std::string& action) {
    std::string jokers;
    for (const auto& [name, value] : match.filter.values()) {
        if (name.size() == 1) {
            const std::string text = quote(value);
            jokers += fmt::format("{}{} := {}", jokers.empty() ? ", with " : "; ", name,
                                  text.substr(1, text.size() - 2));
        }
    }
    std::string description = fmt::format("rule {} {}{}", rule.rule().name, action, jokers);
    for (const std::string& line : match.written) {
        description += "; it writes \"" + line + "\"";
    }
    return description;
}

/// Completes one application, from the point where its patterns have matched.
class Application {
public:
    Application(const UsableRule& rule, const Situation& situation, const Typist& typist)
        : rule_(rule), parts_(rule.parts()), situation_(situation), typist_(typist) {}

    /// `at` is where a rewrite rule has matched.
    std::optional<Firing> complete(const Match& start, const Occurrence* at = nullptr) const {
        try {
            const std::optional<Match> match = satisfy(parts_.guards, start, situation_);
            return match ? conclude(*match, at) : std::nullopt;
        } catch (const NoInstance&) {
            return std::nullopt;
        } catch (const logic::LimitExceeded&) {
            return std::nullopt;
        }
    }

private:
    std::optional<Firing> conclude(const Match& match, const Occurrence* at) const {
        Filter filter = match.filter;
        Firing firing{rule_.admit(filter), {}, match.used, {}};
        const bool forward = parts_.kind == RuleKind::Forward;
        Formulas made;
        for (const Formula& pattern : forward ? Formulas{parts_.consequent} : parts_.antecedents) {
            made.push_back(filter.apply(pattern));
        }
        Formulas also_typed;
        std::string action;
        if (at != nullptr) {
            const Formula replacement = filter.apply(parts_.consequent[1]);
            if (replacement == at->formula) {
                return std::nullopt;
            }
            action = fmt::format("rewrites {} to {}{}{}", quote(at->formula), quote(replacement),
                                 made.empty() ? "" : " provided ", quoted(made));
            made.push_back(normal_form(at->replaced_by(replacement)));
            also_typed.push_back(infix(at->formula, "==", replacement));
        } else if (forward) {
            action = "derives " + quoted(made);
        } else {
            action = made.empty() ? "closes " + quote(situation_.goal)
                                  : "reduces " + quote(situation_.goal) + " to " + quoted(made);
        }
        for (const Formula& typing : rule_.schema().typings) {
            also_typed.push_back(filter.apply(typing));
        }
        if (!give_types(made, also_typed, firing.results)) {
            return std::nullopt;
        }
        firing.description = describe(rule_, match, action);
        return firing;
    }

    // Validation speaks only of the instances that have a type.
    bool give_types(Formulas all, const Formulas& also_typed, Formulas& results) const {
        const std::size_t wanted = all.size();
        all.insert(all.end(), also_typed.begin(), also_typed.end());
        for (const Formula& formula : all) {
            situation_.fuel.spend(cost_of_typing * formula.size());
        }
        const auto terms = typist_.terms_of(all, rule_.schema().constants);
        for (std::size_t i = 0; terms && i < wanted; ++i) {
            results.push_back(formula_of((*terms)[i]));
        }
        return terms.has_value();
    }

    const UsableRule& rule_;
    const Parts& parts_;
    const Situation& situation_;
    const Typist& typist_;
};

} // namespace

void Typist::learn_names_from(const Formula& formula) {
    for (const Formula& name : free_variables(formula)) {
        names_.insert_or_assign(name.text(), name);
    }
}

std::optional<logic::Terms> Typist::terms_of(Formulas predicates,
                                             const std::vector<std::string>& constants) const {
    const std::function<Formula(const Formula&)> resolve = [&](const Formula& formula) {
        const bool is_constant =
            formula.is(Shape::Name) && !formula.term() && names_.contains(formula.text()) &&
            std::find(constants.begin(), constants.end(), formula.text()) != constants.end();
        return is_constant ? names_.at(formula.text()) : formula.map(resolve);
    };
    for (Formula& predicate : predicates) {
        predicate = constants.empty() ? predicate : resolve(predicate);
    }
    try {
        const std::vector<Reading> readings =
            readings_of(predicates, [](std::size_t) { return logic::Type::integer(); });
        if (readings.size() > 1) {
            return std::nullopt;
        }
        Interpretation unknowns;
        for (const auto& [name, type] : readings[0].unknowns) {
            unknowns.emplace(name, logic::variable(name, type));
        }
        logic::Terms terms;
        for (const TypedFormula& typed : readings[0].predicates) {
            terms.push_back(term_of(typed, unknowns, bounds_));
        }
        return terms;
    } catch (const IllTyped&) {
    } catch (const Unsupported&) {
    } catch (const logic::TypeError&) {
    } catch (const logic::LimitExceeded&) {
    }
    return std::nullopt;
}

std::optional<Firing> fire(const UsableRule& rule, Situation situation, const Typist& typist) {
    situation.normalised = rule.rule().normalised;
    const Application application(rule, situation, typist);
    std::optional<Firing> firing;
    const auto attempt = [&](const Formula& formula, const Occurrence* at) {
        situation.fuel.spend(1);
        Match match{Filter(rule.schema().lists), {}, {}};
        if (match.filter.match(rule.pattern(), formula)) {
            situation.bound = at == nullptr ? Formulas() : at->bound;
            firing = application.complete(match, at);
        }
        return firing.has_value();
    };
    if (rule.parts().kind == RuleKind::Rewrite) {
        find_rightmost(situation.goal,
                       [&](const Occurrence& at) { return attempt(at.formula, &at); });
    } else {
        attempt(situation.goal, nullptr);
    }
    return firing;
}

std::vector<Firing> fire_forward(const UsableRule& rule, std::size_t place, Situation situation,
                                 const Typist& typist) {
    situation.normalised = rule.rule().normalised;
    situation.fuel.spend(1);
    Formulas patterns = conjuncts(rule.pattern());
    Match match{Filter(rule.schema().lists), {place}, {}};
    if (patterns.empty() || !match.filter.match(patterns.back(), situation.stack[place].formula)) {
        return {};
    }
    patterns.pop_back();
    const Formulas& antecedents = rule.parts().antecedents;
    for (auto other = antecedents.begin() + 1; other != antecedents.end(); ++other) {
        const Formulas more = conjuncts(normal_form(*other));
        patterns.insert(patterns.end(), more.begin(), more.end());
    }
    std::vector<Firing> firings;
    find_hypotheses(patterns, match, situation, [&](const Match& found) {
        if (auto firing = Application(rule, situation, typist).complete(found)) {
            firings.push_back(std::move(*firing));
        }
        return false;
    });
    return firings;
}

} // namespace uriel::engine::b::rules
