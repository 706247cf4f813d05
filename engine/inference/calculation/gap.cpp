#include "engine/inference/calculation/gap.hpp"

#include "engine/inference/problem/wording.hpp"
#include "engine/program/cost.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

using logic::Type;
using logic::TypeKind;

Term value_name(std::size_t position, Type type) {
    return logic::variable("#value" + std::to_string(position), type);
}

/// The elements next to each integer variable, and at the ends.
Terms cells_of(Term array, const Terms& names) {
    using namespace logic::notation;
    Terms indices;
    for (const int offset : {0, -1}) {
        for (const Term name : names) {
            if (name.type() == Type::integer() && (name.is(Op::Variable) || offset < 0)) {
                indices.push_back(offset == 0 ? name : name - 1);
            }
        }
    }
    indices.push_back(zero());
    std::ranges::transform(indices, indices.begin(),
                           [&](Term index) { return logic::element_at(array, index); });
    return indices;
}

/// One for each state. A state that a guard now rules out gives way to one that it lets in.
std::vector<std::size_t> states_that_matter(Situation& situation, Term formula) {
    const Term guard = formula.is(Op::Implies) && !situation.open.empty() && !has_hole(formula[0])
                           ? formula[0]
                           : Term();
    std::vector<std::size_t> states(std::from_range,
                                    std::views::iota(std::size_t{0}, situation.states.size()));
    const auto is_let_in = [&](std::size_t state) { return situation.states.meets(state, guard); };
    if (const auto first = std::ranges::find_if(states, is_let_in); first != states.end()) {
        std::ranges::replace_if(states, std::not_fn(is_let_in), std::size_t{*first});
    }
    return states;
}

std::optional<Term> empty_value(Type type) {
    if (!type.is(TypeKind::Array) && !type.is(TypeKind::FiniteSet) && !type.is(TypeKind::Bag)) {
        return type == Type::real() ? std::optional(logic::coerce(logic::numeral(0), type))
                                    : std::nullopt;
    }
    return logic::literal_of(type.is(TypeKind::Array) ? Value::array({})
                             : type.is(TypeKind::Bag) ? Value::bag({})
                                                      : Value::set({}),
                             type);
}

} // namespace

Gap::Gap(const Site& site, std::span<const Constraint> mentions, const Terms& hints) : site_(site) {
    std::vector<Valuation> points;
    for (const auto& [situation, formula] : mentions) {
        for (const Term occurrence : holes_in(formula)) {
            if (occurrence.name() != site.term.name() ||
                std::ranges::any_of(occurrence.children(), has_hole) ||
                !first_points_.try_emplace({situation, occurrence}, points.size()).second) {
                continue;
            }
            for (const std::size_t state : states_that_matter(*situation, formula)) {
                Valuation& point = points.emplace_back(situation->states[state]);
                std::erase_if(point,
                              [](const auto& entry) { return !entry.first.is(Op::Constant); });
                for (const auto [parameter, argument] :
                     std::views::zip(site.term.children(), occurrence.children())) {
                    if (const std::optional<Value> value =
                            situation->states.value(state, argument)) {
                        point.emplace(parameter, *value);
                    }
                }
            }
        }
    }
    bank_.emplace(leaves(mentions, hints), std::move(points));
}

Terms Gap::leaves(std::span<const Constraint> mentions, const Terms& hints) const {
    Terms names(site_.term.children().begin(), site_.term.children().end());
    for (const Constraint& each : mentions) {
        for (const Term name : each.situation->names) {
            if (const Meaning* meaning = site_.scope.find(name);
                meaning != nullptr && meaning->role == Role::Constant) {
                add_once(names, name);
            }
        }
    }
    Terms all{logic::numeral(0), logic::numeral(1), logic::boolean(true), logic::boolean(false)};
    all.append_range(empty_value(site_.term.type())
                         .transform([](Term empty) { return Terms{empty}; })
                         .value_or(Terms()));
    all.append_range(names);
    all.push_back(logic::numeral(2));
    for (const Term name : names) {
        if (name.type().is(TypeKind::Array)) {
            all.append_range(cells_of(name, names));
            all.push_back(logic::length(name));
        }
    }
    for (const auto& [situation, formula] : mentions) {
        const Terms occurrences = holes_in(formula);
        const auto own = std::ranges::find(occurrences, site_.term.name(), &Term::name);
        const View view(site_, own == occurrences.end() ? site_.term : *own);
        logic::visit(formula, [&](Term part) {
            const bool is_worth_it = part.is(Op::Numeral) || part.is(Op::Select) ||
                                     part.is(Op::Apply) || part.is(Op::Data) || part.is(Op::Power);
            if (const auto seen = is_worth_it && part.loose() == 0 ? view(part) : std::nullopt;
                seen && !seen->contains(Op::Store)) {
                all.push_back(*seen);
            }
            return !is_hole(part);
        });
    }
    all.append_range(hints);
    std::erase_if(all, [&](Term each) {
        return (site_.purpose == Purpose::Code && costly_part(each)) ||
               find_name(each, [&](Term name) { return !is_among(name, names); });
    });
    return all;
}

void Gap::require(std::span<const Constraint> constraints) {
    constraints_.assign_range(constraints);
    checks_.clear();
    for (const auto& [situation, formula] : constraints) {
        const Terms occurrences = holes_in(formula);
        if (!std::ranges::all_of(occurrences, [&](Term each) {
                return first_points_.contains({situation, each});
            })) {
            continue;
        }
        logic::Substitution names;
        for (const Term occurrence : occurrences) {
            names.emplace(occurrence, value_name(names.size(), occurrence.type()));
        }
        Terms costly;
        logic::visit(formula, [&](Term part) {
            const bool is_settled =
                (part.is_binder() || part.is(Op::Apply)) && part.loose() == 0 && !has_hole(part);
            if (is_settled) {
                costly.push_back(part);
                names.emplace(part, value_name(names.size(), part.type()));
            }
            return !is_settled && !is_hole(part);
        });
        for (std::size_t state = 0; state < situation->states.size(); ++state) {
            Check& check =
                checks_.emplace_back(situation, state, logic::substitute(formula, names));
            for (const Term occurrence : occurrences) {
                check.points.push_back(first_points_.at({situation, occurrence}) + state);
            }
            check.settled = situation->states[state];
            for (const Term part : costly) {
                if (const std::optional<Value> value = situation->states.value(state, part)) {
                    check.settled.emplace(names.at(part), *value);
                }
            }
        }
    }
}

bool Gap::passes(Check& check, const Bank::Values& values) {
    Bank::Values own;
    for (const std::size_t point : check.points) {
        own.push_back(values[point]);
    }
    const auto [known, is_new] = check.results.try_emplace(own, false);
    if (is_new && !std::ranges::contains(own, Bank::undefined)) {
        for (std::size_t i = 0; i < own.size(); ++i) {
            check.settled.insert_or_assign(value_name(i, site_.term.type()),
                                           bank_->decoded(own[i], site_.term.type()));
        }
        States& states = check.situation->states;
        states[check.state].swap(check.settled);
        known->second = states.meets(check.state, check.formula);
        states[check.state].swap(check.settled);
    }
    return known->second;
}

bool Gap::passes(const Bank::Values& values) {
    const auto failed =
        std::ranges::find_if_not(checks_, [&](Check& check) { return passes(check, values); });
    if (failed == checks_.end()) {
        return !std::ranges::contains(values, Bank::undefined);
    }
    // What refuses one term is likely to refuse the next.
    if (failed != checks_.begin()) {
        std::iter_swap(failed, checks_.begin() + (failed - checks_.begin()) / 2);
    }
    return false;
}

/// A loop's guard is the negation of what its invariant lacks of the postcondition.
Terms Gap::negated_goals() const {
    Terms lacking;
    for (const auto& [situation, formula] : constraints_) {
        const bool is_exit =
            formula.is(Op::Implies) && formula[0].is(Op::Not) && is_hole(formula[0][0]);
        const std::optional<Term> goal =
            is_exit ? View(site_, formula[0][0])(formula[1]) : std::nullopt;
        if (goal && !costly_part(*goal) && !is_among(formula[1], situation->given)) {
            add_once(lacking, *goal);
        }
    }
    Terms guards(std::from_range, lacking | std::views::transform(opposite));
    if (lacking.size() > 1) {
        guards.push_back(opposite(logic::conjunction(lacking)));
    }
    return guards;
}

Terms Gap::calculated() {
    Terms found = negated_goals();
    Unfolding unfolding(*bank_);
    for (const auto& [situation, formula] : constraints_) {
        const Term occurrence = holes_in(formula).at(0);
        const auto first = first_points_.find({situation, occurrence});
        for (const Term value :
             first == first_points_.end() ? Terms() : values_given_by(formula, occurrence)) {
            const Unfolding::Points points(
                std::from_range,
                std::views::iota(first->second, first->second + situation->states.size()));
            // An initial value is no code, but a variable may still hold it.
            const std::optional<Term> own = occurrence == site_.term && !has_hole(value)
                                                ? value
                                                : View(site_, occurrence)(value);
            if (const auto cheap = own ? unfolding.cheapened(*own, points) : std::nullopt) {
                const Term same = unfolding.known_as(*cheap, points).value_or(*cheap);
                add_once(found, same.size() + 2 < cheap->size() && same.type().is_numeric()
                                    ? same
                                    : *cheap);
                add_once(found, *cheap);
            }
        }
    }
    needs = std::move(unfolding.needs);
    std::erase_if(found, [&](Term each) {
        return each.type() != site_.term.type() || !passes(bank_->values_of(each));
    });
    return found;
}

Terms Gap::enumerated(std::size_t size, std::size_t most) {
    const bool is_test = site_.term.type() == Type::boolean();
    std::vector<std::size_t> found;
    std::size_t item = 0;
    for (std::size_t reached = 1; reached <= size && (found.empty() || reached <= 3); ++reached) {
        for (const std::size_t end = bank_->up_to(reached);
             item < end && (is_test || found.size() < most); ++item) {
            if ((*bank_)[item].type == site_.term.type() && passes((*bank_)[item].values)) {
                found.push_back(item);
            }
        }
    }
    // Of guards the weakest leaves least to the others.
    std::ranges::stable_sort(found, std::greater(), [&](std::size_t each) {
        return is_test ? std::ranges::count((*bank_)[each].values, 1) : 0;
    });
    return {std::from_range,
            found | std::views::take(most) |
                std::views::transform([&](std::size_t each) { return bank_->term(each); })};
}

std::optional<Term> Gap::conditional() {
    if (std::ranges::any_of(checks_, [](const Check& check) { return check.points.size() != 1; })) {
        return std::nullopt;
    }
    std::vector<std::vector<bool>> fits(bank_->up_to(3));
    for (std::size_t item = 0; item < fits.size(); ++item) {
        if ((*bank_)[item].type == site_.term.type()) {
            fits[item].assign(bank_->points(), true);
            for (Check& check : checks_) {
                fits[item][check.points[0]] =
                    fits[item][check.points[0]] && passes(check, (*bank_)[item].values);
            }
        }
    }
    return by_cases(fits, {std::from_range, std::views::iota(std::size_t{0}, bank_->points())}, 2);
}

/// Takes the test under which one term fits the most points, and goes on with the others.
std::optional<Term> Gap::by_cases(const std::vector<std::vector<bool>>& fits,
                                  const Unfolding::Points& points, int depth) {
    const auto term_for = [&](const Unfolding::Points& some) -> std::optional<Term> {
        for (std::size_t item = 0; item < fits.size(); ++item) {
            if (!fits[item].empty() &&
                std::ranges::all_of(some, [&](std::size_t point) { return fits[item][point]; })) {
                return bank_->term(item);
            }
        }
        return std::nullopt;
    };
    if (const std::optional<Term> plain = term_for(points); plain || depth == 0) {
        return plain;
    }
    std::optional<std::pair<Term, Term>> best;
    Unfolding::Points rest = points;
    for (std::size_t test = 0; test < fits.size(); ++test) {
        std::array<Unfolding::Points, 3> sides;
        for (const std::size_t point :
             (*bank_)[test].type == Type::boolean() ? points : Unfolding::Points()) {
            const std::int64_t truth = (*bank_)[test].values[point];
            sides[truth == Bank::undefined ? 2 : truth == 1 ? 1 : 0].push_back(point);
        }
        const bool is_better =
            sides[2].empty() && sides[1].size() > 2 && sides[0].size() < rest.size();
        if (const std::optional<Term> then = is_better ? term_for(sides[1]) : std::nullopt) {
            best.emplace(bank_->term(test), *then);
            rest = sides[0];
        }
    }
    const std::optional<Term> otherwise = best ? by_cases(fits, rest, depth - 1) : std::nullopt;
    return otherwise ? std::optional(logic::ite(best->first, best->second, *otherwise))
                     : std::nullopt;
}

} // namespace uriel::engine::inference
