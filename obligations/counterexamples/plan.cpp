#include "obligations/counterexamples/plan.hpp"

#include "logic/terms/traverse.hpp"
#include "logic/values/function_table.hpp"
#include "obligations/canonical/slice.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace uriel::obligations {

using namespace logic;

namespace {

/// With the tables of the functions that have no body, which are drawn as any other value is.
Terms unknowns_in(std::span<const Term> terms) {
    Terms names = names_reached(terms);
    for (const Function* function : functions_reached(terms)) {
        if (const std::optional<Term> table = table_of(*function)) {
            names.push_back(*table);
        }
    }
    return names;
}

struct Formula {
    Term term;
    Terms names;

    explicit Formula(Term given) : term(given), names(unknowns_in(std::span(&given, 1))) {}
};

struct Name {
    std::vector<Formula> definitions;
    std::vector<std::optional<Formula>> lengths;
    /// It, or a name that equals it, stands alone on one side of an equation, so chance would miss
    /// it.
    bool is_computed = false;
};

class Planner {
public:
    explicit Planner(const Terms& conditions) : waiting_(unknowns_in(conditions)) {
        for (const Term condition : conditions) {
            conditions_.emplace_back(condition);
            note_lengths(condition);
            if (condition.is(Op::Eq) || condition.is(Op::Iff)) {
                note_equation(conditions_.back());
            }
        }
        for (int pass = 0; pass < 2; ++pass) {
            for (const auto& [left, right] : aliases_) {
                names_[left].is_computed = names_[right].is_computed =
                    names_[left].is_computed || names_[right].is_computed;
            }
        }
    }

    [[nodiscard]] bool is_done() const { return waiting_.empty(); }

    Turn next_turn() {
        const auto best = std::min_element(waiting_.begin(), waiting_.end(), [&](Term a, Term b) {
            return reluctance(a) < reluctance(b);
        });
        Turn turn{*best, ready_definition(*best)};
        for (const std::optional<Formula>& length : names_[*best].lengths) {
            turn.lengths.push_back(length && is_ready(*length) ? std::optional(length->term)
                                                               : std::nullopt);
        }
        placed_.insert(*best);
        waiting_.erase(best);
        turn.checks = new_checks();
        return turn;
    }

    std::vector<std::size_t> new_checks() {
        std::vector<std::size_t> checks;
        for (std::size_t position = 0; position < conditions_.size(); ++position) {
            if (is_ready(conditions_[position]) && checked_.insert(position).second) {
                checks.push_back(position);
            }
        }
        std::stable_sort(checks.begin(), checks.end(), [&](std::size_t a, std::size_t b) {
            return conditions_[a].term.size() < conditions_[b].term.size();
        });
        return checks;
    }

private:
    void note_equation(const Formula& equation) {
        const Term left = equation.term[0].is(Op::ToReal) ? equation.term[0][0] : equation.term[0];
        const Term right = equation.term[1];
        if (left.is_name() && right.is_name()) {
            aliases_.emplace_back(left, right);
        } else if (!left.is(Op::Length) && (left.is_name() || right.is_name())) {
            names_[left.is_name() ? left : right].is_computed = true;
        }
        for (const Term name : equation.names) {
            if (const std::optional<Term> value = solve_for(name, equation.term[0], right)) {
                names_[name].definitions.emplace_back(*value);
            }
        }
    }

    void note_lengths(Term condition) {
        if (condition.is(Op::Forall) || condition.is(Op::And)) {
            note_lengths(condition[0]);
            note_lengths(condition[1]);
        } else if (condition.is(Op::Eq) && condition[0].is(Op::Length) &&
                   condition[1].loose() == 0) {
            Term array = condition[0][0];
            std::size_t depth = 0;
            for (; array.is(Op::Select); array = array[0]) {
                ++depth;
            }
            auto& lengths = names_[array].lengths;
            lengths.resize(std::max(lengths.size(), depth + 1));
            lengths[depth].emplace(condition[1]);
        }
    }

    [[nodiscard]] bool is_ready(const Formula& formula) const {
        return std::all_of(formula.names.begin(), formula.names.end(),
                           [&](Term name) { return placed_.contains(name); });
    }

    std::optional<Term> ready_definition(Term name) {
        for (const Formula& definition : names_[name].definitions) {
            if (is_ready(definition)) {
                return definition.term;
            }
        }
        return std::nullopt;
    }

    int reluctance(Term name) {
        if (ready_definition(name)) {
            return 0;
        }
        const Name& known = names_[name];
        const bool lacks_length =
            std::any_of(known.lengths.begin(), known.lengths.end(),
                        [&](const auto& length) { return length && !is_ready(*length); });
        const int by_kind = !name.type().is(TypeKind::Array) ? 1 : (known.lengths.empty() ? 3 : 2);
        return by_kind + (known.is_computed ? 4 : 0) + (lacks_length ? 8 : 0);
    }

    Terms waiting_;
    std::vector<Formula> conditions_;
    std::unordered_map<Term, Name> names_;
    std::vector<std::pair<Term, Term>> aliases_;
    std::unordered_set<Term> placed_;
    std::unordered_set<std::size_t> checked_;
};

} // namespace

SearchPlan::SearchPlan(const Terms& conditions) {
    Planner planner(conditions);
    checks = planner.new_checks();
    while (!planner.is_done()) {
        turns.push_back(planner.next_turn());
    }
}

} // namespace uriel::obligations
