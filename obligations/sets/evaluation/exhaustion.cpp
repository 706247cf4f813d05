#include "obligations/sets/evaluation/exhaustion.hpp"

#include "logic/sets/evaluator.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t most_variables = 6;

Terms goal_and_assumptions(const Problem& problem) {
    Terms formulas{problem.goal};
    formulas.insert(formulas.end(), problem.assumptions.begin(), problem.assumptions.end());
    return formulas;
}

/// Names that differ may be taken for the first members of their type, since nothing else tells the
/// members of a declared type apart. That can be done once for each type.
b::Interpretation enumerated_values(const Terms& facts) {
    b::Interpretation fixed;
    std::unordered_set<Type> taken;
    for (const Term fact : facts) {
        const bool lists_names =
            is(fact, SetOp::Distinct) && std::ranges::all_of(fact.children(), &Term::is_name);
        if (!lists_names || !fact[0].type().is(TypeKind::Declared) ||
            fact[0].type() == b::string_type() || !taken.insert(fact[0].type()).second) {
            continue;
        }
        std::int64_t count = 0;
        for (const Term name : fact.children()) {
            fixed.values.emplace(name, logic::Value::element(count++));
        }
        const Term is_all =
            eq(b::universe(fact[0].type()), make(SetOp::Enumeration, fact.children()));
        if (std::ranges::count(facts, is_all) != 0) {
            fixed.carriers.emplace(fact[0].type(), count);
        }
    }
    return fixed;
}

/// The others may be far too large to list, and are only asked about their members.
bool is_worth_listing(Term set) {
    using enum SetOp;
    static constexpr std::array listed{Enumeration,
                                       Sequence,
                                       Union,
                                       Intersection,
                                       Difference,
                                       Domain,
                                       Range,
                                       Inverse,
                                       Identity,
                                       Image,
                                       Application,
                                       DomainRestriction,
                                       DomainSubtraction,
                                       RangeRestriction,
                                       RangeSubtraction,
                                       Override,
                                       Composition,
                                       Closure1};
    return std::ranges::any_of(listed, [set](SetOp op) { return is(set, op); });
}

class Exhaustion {
public:
    Exhaustion(const Problem& problem, std::int64_t steps)
        : problem_(problem), steps_(steps), fixed_(enumerated_values(problem.facts)) {}

    bool succeeds() {
        Terms variables = open_names(problem_.goal);
        if (std::ranges::any_of(variables, is_set)) {
            return false;
        }
        for (const Term assumption : problem_.assumptions) {
            const Terms names = open_names(assumption);
            for (const Term name : std::ranges::any_of(names, is_set) ? Terms() : names) {
                if (std::ranges::count(variables, name) == 0) {
                    variables.push_back(name);
                }
            }
        }
        if (variables.size() > most_variables) {
            return false;
        }
        const Term claim = with_tables_listed(
            logic::forall(variables, logic::implies(conditions_on(variables), problem_.goal)));
        return steps_ > 0 && b::Evaluator(fixed_, steps_).holds(claim) == true;
    }

private:
    [[nodiscard]] Terms open_names(Term term) const {
        Terms names = logic::free_names(term);
        std::erase_if(names, [this](Term name) { return fixed_.values.contains(name); });
        return names;
    }

    [[nodiscard]] Term conditions_on(const Terms& variables) const {
        const auto is_variable = [&](Term name) {
            return std::ranges::count(variables, name) != 0;
        };
        Terms conditions;
        for (const Term fact : problem_.facts) {
            const Terms names = open_names(fact);
            if (names.empty() ? std::ranges::count(problem_.assumptions, fact) != 0
                              : std::ranges::all_of(names, is_variable)) {
                conditions.push_back(fact);
            }
        }
        return all(conditions);
    }

    /// A set that is the same at every point is computed once, and named.
    Term with_tables_listed(Term claim) {
        return logic::rewrite(claim, [this](Term part) {
            if (steps_ <= 0 || !is_set(part) || part.loose() > 0 || !is_worth_listing(part)) {
                return part;
            }
            b::Evaluator evaluator(fixed_, steps_ / 4);
            const std::optional<logic::Value> value = evaluator.evaluate(part);
            steps_ -= evaluator.steps();
            if (!value) {
                return part;
            }
            const Term name = logic::fresh_variable("table", part.type());
            fixed_.values.emplace(name, *value);
            return name;
        });
    }

    const Problem& problem_;
    std::int64_t steps_;
    b::Interpretation fixed_;
};

} // namespace

std::size_t longest_table(const Problem& problem) {
    std::size_t longest = 0;
    logic::visit(goal_and_assumptions(problem), [&longest](Term part) {
        if (is(part, SetOp::Enumeration) || is(part, SetOp::Sequence)) {
            longest = std::max(longest, part.children().size());
        }
        return true;
    });
    return longest;
}

bool holds_by_exhaustion(const Problem& problem, std::int64_t steps) {
    return Exhaustion(problem, steps).succeeds();
}

} // namespace uriel::obligations::sets
