#include "engine/inference/learning/study.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

constexpr std::size_t highest_degree = 7;

} // namespace

Study::Study(const Loop& loop, const Vocabulary& vocabulary, const Samples& samples)
    : loop_(loop), vocabulary_(vocabulary), states_(samples.states),
      observed_(samples.states.size()) {
    always_.rows.assign_range(std::views::iota(0U, static_cast<std::uint32_t>(states_.size())));
}

void Study::guess_plainly() {
    guess_from_goals();
    if (states_.size() == 0) {
        return add(logic::boolean(false), likely_cost, always_);
    }
    guess_equalities(always_, std::clamp<std::size_t>(vocabulary_.degree, 2, highest_degree));
    guess_bounds(always_);
    guess_powers();
    guess_cells(false);
}

void Study::borrow(const Candidates& others) {
    for (const Candidate& each : others) {
        const bool is_worth_it =
            each.formula.is(Op::Eq) && each.cost <= likely_cost && !guessed_.contains(each.formula);
        if (is_worth_it && loop_.can_say(each.formula) && loop_.varies(each.formula) &&
            holds(each.formula, always_.rows)) {
            add(each.formula, likely_cost, always_);
        }
    }
}

void Study::guess_by_cases() {
    if (states_.size() == 0) {
        return;
    }
    guess_equalities(always_, std::min(vocabulary_.degree + 2, highest_degree));
    for (const Phase& phase : phases()) {
        for (const Term formula : near_misses_) {
            if (formula != phase.condition && holds(formula, phase.rows)) {
                add(formula, 0, phase);
            }
        }
        guess_equalities(phase, std::min<std::size_t>(vocabulary_.degree, 3));
        guess_bounds(phase);
    }
    guess_cells(true);
    for (const Term goal : vocabulary_.goals) {
        restrict(goal, true);
    }
}

void Study::guess_again(const std::vector<Valuation>& admitted) {
    for (const Valuation& state : admitted) {
        always_.rows.push_back(static_cast<std::uint32_t>(states_.size()));
        states_.add(state);
    }
    guess_listed_states();
    if (admitted.empty()) {
        return;
    }
    columns_.clear();
    guess_equalities(always_, std::min<std::size_t>(vocabulary_.degree, 3));
    guess_bounds(always_);
    for (const Phase& phase : phases()) {
        guess_equalities(phase, 1);
        guess_bounds(phase);
    }
}

Cubes Study::cubes() {
    constexpr std::size_t most_atoms = 90;
    Terms formulas = loop_.formulas();
    formulas.append_range(vocabulary_.goals);
    formulas.append_range(loop_.given);
    for (const auto& [variable, value] : loop_.entry) {
        formulas.push_back(logic::equal(variable, value));
    }
    for (const Term name : loop_.changed) {
        for (const Term other : name.type() == logic::Type::integer() ? loop_.names : Terms()) {
            if (other.type() == name.type()) {
                formulas.push_back(logic::equal(name, other == name ? logic::numeral(0) : other));
            }
        }
    }
    formulas.append_range(candidates_ | std::views::transform(&Candidate::formula));
    Terms atoms;
    std::unordered_set<Term> seen;
    for (const Term atom : atoms_in(formulas)) {
        const bool is_plain = loop_.can_say(atom) && !atom.contains(Op::Select) && !is_opaque(atom);
        const bool splits = compares_numbers(atom) && atom.is(logic::Family::Equality);
        for (const Term each :
             splits ? Terms{logic::equal(atom[0], atom[1]), logic::at_most(atom[0], atom[1]),
                            logic::at_most(atom[1], atom[0])}
                    : Terms{atom}) {
            if (is_plain && atoms.size() < most_atoms && seen.insert(each).second) {
                atoms.push_back(each);
                seen.insert(opposite(each));
            }
        }
    }
    Cubes made(atoms);
    std::set<Cubes::Point> points;
    for (std::size_t state = 0; state < observed_; ++state) {
        const Cubes::Point point(std::from_range, atoms | std::views::transform([&](Term atom) {
                                                      return states_.meets(state, atom);
                                                  }));
        if (points.insert(point).second) {
            made.admit(point);
        }
    }
    return made;
}

void Study::add(Term formula, int cost, const Phase& phase) {
    const bool is_conditional = !phase.condition.is(Op::True);
    const Term whole = logic::implies(phase.condition, formula);
    if (guessed_.insert(whole).second) {
        candidates_.push_back({whole, cost + (is_conditional ? likely_cost + 2 : 0)});
    }
}

/// Looks at rows from all over first, since most guesses are false and should fail early.
bool Study::holds(Term formula, const Rows& rows) {
    constexpr std::size_t stride = 5;
    const bool is_slow = logic::any_subterm(formula, [](Term part) { return part.is_binder(); });
    for (std::size_t first = 0; first < (is_slow && rows.size() > 200 ? 2 : stride); ++first) {
        for (std::size_t i = first; i < rows.size() && rows[i] < observed_; i += stride) {
            if (!states_.meets(rows[i], formula)) {
                return false;
            }
        }
    }
    return true;
}

const Column& Study::column(Term term) {
    const auto known = columns_.find(term);
    return known != columns_.end() ? known->second
                                   : columns_.emplace(term, column_of(term, states_)).first->second;
}

Terms Study::scalars() const {
    Terms all;
    for (const Term name : loop_.names) {
        const bool is_sized =
            !loop_.site->scope.domain_of(name.is(Op::Initial) ? logic::current_of(name) : name)
                 .length();
        if (name.type().is_numeric()) {
            all.push_back(name);
        } else if (name.type().is(logic::TypeKind::Array) && is_sized) {
            all.push_back(logic::length(name));
        }
    }
    for (const Term read : vocabulary_.reads) {
        if (read.type().is_numeric() && loop_.can_say(read)) {
            all.push_back(read);
        }
    }
    std::ranges::stable_sort(all, {}, [&](Term term) {
        const Counter* counter = loop_.counter(term);
        return !loop_.varies(term) ? 0 : counter == nullptr ? 3 : counter->limit ? 1 : 2;
    });
    return all;
}

Columns Study::columns_on(const Rows& rows) {
    Columns defined;
    for (const Term term : scalars()) {
        if (column(term).is_defined(rows)) {
            defined.push_back(&column(term));
        }
    }
    return defined;
}

Terms Study::markers() const {
    Terms found;
    for (const Term name : loop_.changed) {
        if (name.type() == logic::Type::integer()) {
            found.push_back(name);
        } else if (name.type().is(logic::TypeKind::Array) &&
                   !loop_.site->scope.domain_of(name).length()) {
            found.push_back(logic::length(name));
        }
    }
    for (const Counter& counter : vocabulary_.counters) {
        if (loop_.can_say(counter.variable)) {
            add_once(found, counter.variable);
        }
    }
    return found;
}

} // namespace uriel::engine::inference
