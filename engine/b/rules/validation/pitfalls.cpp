#include "engine/b/rules/validation/pitfalls.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::b::rules {
namespace {

/// Follows the order in which a rule gives values to its jokers.
class Instantiation {
public:
    explicit Instantiation(const Parts& parts) {
        const bool forward = parts.kind == RuleKind::Forward;
        for (const Formula& pattern : forward ? parts.antecedents : Formulas{parts.pattern()}) {
            give(pattern);
        }
        for (const Guard& guard : parts.guards) {
            follow(guard);
        }
        for (const Formula& antecedent : parts.antecedents) {
            use(antecedent, antecedent);
        }
        const Formula& result =
            parts.kind == RuleKind::Rewrite ? parts.consequent[1] : parts.consequent;
        use(result, result);
    }

    DeadJokers found;

private:
    void give(const Formula& pattern) { known_.merge(jokers_of(pattern)); }

    void use(const Formula& formula, const Formula& place) {
        JokerSet bound;
        visit(formula, [&](const Formula& part) {
            if (part.binds()) {
                bound.merge(jokers_of(part[0]));
            }
        });
        std::vector<std::string> dead;
        bool captures = false;
        for (const std::string& name : jokers_of(formula)) {
            if (name.size() == 1 && !known_.contains(name) && found.names.insert(name).second) {
                dead.push_back(name);
                captures = captures || bound.contains(name);
            }
        }
        if (!dead.empty()) {
            found.faults.push_back(
                fmt::format("nothing instantiates the joker{} `{}` in {}{}",
                            dead.size() > 1 ? "s" : "", fmt::join(dead, "`, `"), quote(place),
                            captures ? "; `bfresh` makes a variable that captures nothing" : ""));
        }
    }

    void follow(const Guard& guard) {
        const JokerSet before = known_;
        for (const Guard& part : guard.parts) {
            follow(part);
        }
        if (guard.kind == GuardKind::Not) {
            known_ = before;
        }
        for (const std::size_t position : guard.order()) {
            if (guard.matches(position)) {
                give(guard.arguments[position]);
            } else if (guard.kind != GuardKind::Fresh || position != 0) { // only a hint for a name
                use(guard.arguments[position], guard.written);
            }
        }
    }

    JokerSet known_;
};

void each_guard(const std::vector<Guard>& guards, const std::function<void(const Guard&)>& meet) {
    for (const Guard& guard : guards) {
        meet(guard);
        each_guard(guard.parts, meet);
    }
}

std::string untestable(const Guard& guard, bool normalised) {
    if (comparison_of(guard, false) && normalised) {
        return fmt::format("{} is normalised to `btest({})`, which never succeeds; write it with "
                           "`<=`, `=` and `bnot`",
                           quote(guard.written), to_string(normal_form(guard.arguments[0])));
    }
    return quote(guard.written) +
           " never succeeds: `btest` only compares two numerals, or two identifiers";
}

bool has_substitution(const Formula& formula) {
    const Formulas& children = formula.children();
    return formula.is(Shape::Substitution) ||
           std::any_of(children.begin(), children.end(), has_substitution);
}

void check_pattern(const Formula& pattern, const char* matched, bool normalised,
                   std::vector<std::string>& found) {
    const Formula normal = normal_form(pattern);
    if (has_substitution(pattern)) {
        found.push_back(quote(pattern) + " matches nothing: goals hold no substitutions");
    } else if (!normalised && !(normal == pattern)) {
        found.push_back(fmt::format("Atelier B does not normalise a PatchProver, so {} matches "
                                    "nothing there; write {}",
                                    quote(pattern), quote(normal)));
    } else if (matched != nullptr && normal.is_infix("&")) {
        found.push_back(fmt::format(
            "{} {}, which Atelier B never matches: it splits {} first", quote(pattern),
            normal == pattern ? "is a conjunction" : "is normalised to " + quote(normal), matched));
    }
}

} // namespace

DeadJokers dead_jokers(const Parts& parts) {
    return Instantiation(parts).found;
}

std::vector<std::string> unmatchable_patterns(const Parts& parts, bool normalised) {
    std::vector<std::string> found;
    if (parts.kind == RuleKind::Forward) {
        for (const Formula& antecedent : parts.antecedents) {
            check_pattern(antecedent, "hypotheses", normalised, found);
        }
    } else {
        check_pattern(parts.pattern(), parts.kind == RuleKind::Backward ? "goals" : nullptr,
                      normalised, found);
    }
    each_guard(parts.guards, [&](const Guard& guard) {
        if (guard.kind == GuardKind::InHypotheses) {
            check_pattern(guard.arguments.back(), "hypotheses", normalised, found);
        } else if (guard.kind == GuardKind::Test && !comparison_of(guard, normalised)) {
            found.push_back(untestable(guard, normalised));
        }
    });
    return found;
}

std::vector<std::string> treacherous_guards(const Parts& parts, const Schema& schema) {
    std::vector<std::string> found;
    for (const Guard& guard : flattened(parts.guards)) {
        if (guard.kind == GuardKind::Test && guard.arguments[0].is_infix("/=") &&
            !contains(schema.truths, guard.arguments[0])) {
            found.push_back(quote(guard.written) +
                            " compares spellings: two identifiers may have one value");
        }
        if (guard.kind == GuardKind::Search && guard.arguments[1].is(Shape::Joker) &&
            !schema.equated.contains(guard.arguments[1].text())) {
            found.push_back(quote(guard.written) + " takes " + quote(guard.arguments[1]) +
                            " apart at any operator; say which with `bpattern`");
        }
    }
    for (const std::string& name : schema.misused_lists) {
        found.push_back(fmt::format("Atelier B also matches `{0}` with several items of a "
                                    "sequence; add `bnot(bpattern({0}, (u, v)))`",
                                    name));
    }
    return found;
}

std::string capture_by_the_goal(const Schema& schema) {
    const std::string jokers = fmt::format("{}", fmt::join(schema.exposed, ", "));
    return fmt::format("capture: the rule may rewrite under a binder, where `{0}` can mention a "
                       "bound variable of which its conditions say nothing; add `blvar(Q) & "
                       "Q\\({0})`",
                       jokers);
}

std::vector<std::string> capture_by_the_rule(const Schema& schema) {
    using Crossing = std::pair<std::string, std::string>;
    std::set<Crossing> inside;
    std::set<Crossing> outside;
    for (const Formula& formula : schema.statement()) {
        if (contains(schema.truths, formula)) {
            continue;
        }
        const bool is_subgoal = contains(schema.subgoals, formula);
        visit_variables(formula, [&](const Formula& leaf, const Formulas& bound) {
            for (const std::string& variable : schema.dependence_of(leaf)) {
                const bool covered = contains(bound, joker(variable)) ||
                                     (is_subgoal && schema.generalised.contains(variable));
                (covered ? inside : outside).emplace(leaf.text(), variable);
            }
        });
    }
    std::vector<std::string> found;
    for (const auto& [name, variable] : inside) {
        if (outside.contains({name, variable})) {
            found.push_back(fmt::format("capture: `{0}` stands both inside and outside the scope "
                                        "of `{1}`, which it may mention; `{1}\\{0}` rules that out",
                                        name, variable));
        }
    }
    return found;
}

} // namespace uriel::engine::b::rules
