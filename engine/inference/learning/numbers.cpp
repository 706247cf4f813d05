// What the numbers in the observed states satisfy: equalities, bounds and remainders.
#include "engine/inference/learning/study.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

namespace uriel::engine::inference {

void Study::add(const Equality& equality, int cost, const Phase& phase) {
    const Term formula = equals_zero(equality.polynomial, equality.subject);
    // With a common factor it is a disjunction, which the phases put better.
    const auto is_common = [&](Term atom) {
        return std::ranges::all_of(equality.polynomial.terms(), [&](const auto& summand) {
            return is_among(atom, summand.first);
        });
    };
    const bool has_factor = degree_of(equality.polynomial) > 1 &&
                            std::ranges::any_of(equality.polynomial.terms()[0].first, is_common);
    if (loop_.varies(formula) && !guessed_.contains(formula) && !has_factor) {
        add(formula, cost, phase);
    }
}

void Study::guess_equalities(const Phase& phase, std::size_t degree) {
    Columns all = columns_on(phase.rows);
    const auto first_varying = [&] {
        return std::ranges::find_if(all,
                                    [&](const Column* each) { return loop_.varies(each->term); });
    };
    Columns basis(all.begin(), first_varying());
    Equalities plain(all, phase.rows);
    const auto take = [&](const std::vector<Equality>& found, int cost) {
        for (const Equality& each : found) {
            add(each, cost + std::max(0, static_cast<int>(each.polynomial.terms().size()) - 7) * 4,
                phase);
        }
    };
    take(plain.linear(), 8);
    // The first counter that is left stands for the number of turns.
    Columns counted;
    std::ranges::copy_if(plain.independent(), std::back_inserter(counted),
                         [&](const Column* each) { return loop_.counter(each->term) != nullptr; });
    counted.resize(std::min<std::size_t>(counted.size(), 1));
    basis.append_range(counted);
    const auto is_settled = [&] {
        return std::ranges::all_of(plain.independent(), [&](const Column* each) {
            return std::ranges::contains(basis, each);
        });
    };
    if (degree > 1 && !is_settled()) {

        take(plain.closed_forms(counted, degree + 1), 10);
        take(plain.closed_forms(basis, degree), 10);
    }
    if (degree > 1 && !is_settled()) {
        take(plain.implicit(degree), 14);
    }
    const Terms running = running_values();
    const Terms fixed = fixed_values();
    if ((is_settled() && vocabulary_.calls.empty() && loop_.counters.size() < 2) ||
        (running.empty() && fixed.empty()) || states_.size() > observed_) {
        return;
    }
    all = plain.independent();
    all.insert_range(first_varying(),
                     fixed | std::views::transform([&](Term term) { return &column(term); }));
    Equalities with_folds(all, phase.rows);
    take(with_folds.linear(), 12);
    for (const Term term : running) {
        std::optional<Equality> found = with_folds.involving(column(term));
        if (!found) {
            continue;
        }
        found->polynomial = Polynomial::of(written(found->polynomial));
        // A person writes `s = sum{...}`, not the other way about.
        for (const Column* each : all) {
            if (loop_.varies(each->term) &&
                !found->polynomial.coefficient({each->term}).is_zero()) {
                found->subject = {each->term};
            }
        }
        add(*found, found->polynomial.terms().size() == 2 ? 8 : 12, phase);
    }
}

/// The observed extreme is believed only if the program's numerals explain it. A loose bound is
/// also tried at the next of those.
void Study::bound(const Combination& sum, int cost, const Phase& phase, bool is_loose) {
    const Number most = sum.greatest(phase.rows);
    const bool is_everywhere =
        &phase != &always_ &&
        std::ranges::all_of(
            sum.parts, [&](const auto& part) { return part.second->is_defined(always_.rows); }) &&
        most == sum.greatest(always_.rows);
    auto next = vocabulary_.thresholds.lower_bound(most);
    if (is_everywhere || next == vocabulary_.thresholds.end() || sum.polynomial().as_number()) {
        return;
    }
    for (int step = 0; next != vocabulary_.thresholds.end() && step < (is_loose ? 3 : 1);
         ++step, ++next) {
        if (*next == most || (is_loose && (step == 0 || &phase == &always_))) {
            add(sum.at_most(*next), cost + (step == 0 ? 0 : plausible_cost), phase);
        }
    }
}

void Study::guess_bounds(const Phase& phase) {
    Columns columns = columns_on(phase.rows);
    std::erase_if(columns, [](const Column* each) { return !each->is_whole(); });
    for (const Term atom : atoms_in(loop_.formulas())) {
        if (!compares_numbers(atom) || atom[0].type() != logic::Type::integer() ||
            !loop_.varies(atom) || atom.contains(Op::Store)) {
            continue;
        }
        Polynomial varying = difference_of(atom);
        const Number constant = varying.coefficient({});
        varying.add({}, -constant);
        const Column& own = column(written(varying));
        for (const std::int64_t sign : {1, -1}) {
            if (own.is_defined(phase.rows)) {
                bound({{{sign, &own}}}, 9, phase, true);
            }
        }
    }
    for (const auto [position, own] : columns | std::views::enumerate) {
        for (const std::int64_t sign : loop_.varies(own->term) ? std::vector<std::int64_t>{-1, 1}
                                                               : std::vector<std::int64_t>()) {
            bound({{{sign, own}}}, 10, phase, true);
            for (const Column* other : columns | std::views::take(position)) {
                bound({{{sign, own}, {-sign, other}}}, 18, phase, false);
                bound({{{sign, own}, {sign, other}}}, 24, phase, false);
            }
        }
    }
    guess_rates(phase, columns);
    guess_remainders(phase, columns);
    guess_proportions(phase, columns);
}

/// Two numbers that keep to a ratio, give or take a little: a quotient and its dividend.
void Study::guess_proportions(const Phase& phase, const Columns& columns) {
    constexpr std::int64_t largest = 5;
    for (const auto [position, own] : columns | std::views::enumerate) {
        for (const auto [other, up, down] : std::views::cartesian_product(
                 columns | std::views::take(loop_.varies(own->term) ? position : 0),
                 std::views::iota(std::int64_t{1}, largest + 1),
                 std::views::iota(std::int64_t{1}, largest + 1))) {
            const Combination lead{{{up, own}, {-down, other}}};
            const Combination lag{{{-up, own}, {down, other}}};
            const auto is_near = [&](std::uint32_t row) {
                return std::abs(lead.at(row)) <= up * down;
            };
            if (up == down || std::gcd(up, down) > 1 || !std::ranges::all_of(phase.rows, is_near) ||
                Combination{{{1, own}}}.greatest(phase.rows) < 3 * largest) {
                continue;
            }
            add(lead.at_most(lead.greatest(phase.rows)), 22, phase);
            add(lag.at_most(lag.greatest(phase.rows)), 22, phase);
        }
    }
}

/// A number that is only ever multiplied or divided by a numeral is a power of that, times its
/// first value. Without this no polynomial says that halving it is exact.
void Study::guess_powers() {
    const Term exponent = any_index();
    for (const auto& [variable, base] : vocabulary_.scalings) {
        Terms factors{logic::numeral(1)};
        std::ranges::copy_if(loop_.names, std::back_inserter(factors), [&](Term name) {
            return name.type() == variable.type() && !loop_.varies(name);
        });
        for (const Term factor :
             loop_.can_say(variable) && loop_.varies(variable) ? factors : Terms()) {
            const auto is_power = [&](std::uint32_t row) {
                const std::int64_t value = column(variable).entries[row].rough;
                std::int64_t reached = column(factor).entries[row].rough;
                while (reached > 0 && reached < value) {
                    reached *= base;
                }
                return reached == value;
            };
            if (std::ranges::all_of(always_.rows, is_power)) {
                const Term power = logic::notation::power(logic::numeral(base), exponent);
                add(bound_over(Op::Exists, exponent, logic::notation::non_negative(exponent),
                               logic::equal(variable,
                                            factor.is_name() ? logic::times(factor, power) : power),
                               loop_.site->scope),
                    likely_cost, always_);
            }
        }
    }
}

/// The last resort for a loop that goes through only a few states.
void Study::guess_listed_states() {
    constexpr std::size_t most_listed = 32;
    std::set<std::vector<Value>> states;
    for (std::size_t state = 0; state < observed_ && states.size() <= most_listed; ++state) {
        std::vector<Value> values;
        for (const Term variable : loop_.changed) {
            values.push_back(states_.value(state, variable).value_or(Value()));
        }
        states.insert(values);
    }
    Terms cases;
    for (const std::vector<Value>& values : states) {
        Term& all = cases.emplace_back();
        for (const auto [variable, value] : std::views::zip(loop_.changed, values)) {
            if (variable.type() == logic::Type::integer() &&
                value.kind() == logic::ValueKind::Number) {
                all = logic::both(all, logic::equal(variable, logic::numeral(value.number())));
            }
        }
    }
    if (!cases.empty() && cases.size() <= most_listed) {
        add(logic::disjunction(cases), 2 * plausible_cost, always_);
    }
}

/// A number that gains at most `d` in a turn stays below `d` times the counter, plus its start.
void Study::guess_rates(const Phase& phase, const Columns& columns) {
    constexpr std::int64_t steepest = 1000;
    for (const auto [counter, own, sign] : std::views::cartesian_product(
             loop_.counters, columns, std::array<std::int64_t, 2>{1, -1})) {
        const Column& turns = column(counter.variable);
        if (!loop_.varies(own->term) || own == &turns || !turns.is_defined(phase.rows)) {
            continue;
        }
        std::map<std::int64_t, std::size_t> gains;
        for (std::size_t row = 0; row + 1 < observed_; ++row) {
            if (turns.entries[row + 1].rough - turns.entries[row].rough == counter.step &&
                std::ranges::binary_search(phase.rows, row)) {
                ++gains[sign * (own->entries[row + 1].rough - own->entries[row].rough)];
            }
        }
        std::erase_if(gains, [](const auto& entry) { return entry.second < 3; });
        if (gains.empty() || std::abs(gains.rbegin()->first) > steepest) {
            continue;
        }
        const Combination lead{{{sign * counter.step.abs().to_int64().value_or(1), own},
                                {-gains.rbegin()->first * counter.step.sign(), &turns}}};
        bound(lead, 20, phase, false);
        for (const Column* fixed : columns) {
            std::optional<std::int64_t> times;
            for (const std::uint32_t row : loop_.varies(fixed->term) ? Rows() : phase.rows) {
                if (const std::int64_t size = fixed->entries[row].rough; size > 3) {
                    const std::int64_t ratio =
                        lead.at(row) / size + (lead.at(row) % size > 0 ? 1 : 0);
                    times = std::max(times.value_or(ratio), ratio);
                }
            }
            if (times && *times != 0 && std::abs(*times) <= steepest) {
                Combination rest = lead;
                rest.parts.emplace_back(-*times, fixed);
                bound(rest, 22, phase, false);
            }
        }
    }
}

void Study::guess_remainders(const Phase& phase, const Columns& columns) {
    constexpr std::int64_t largest_divisor = 1024;
    const auto consider = [&](const Combination& sum) {
        const std::int64_t first = sum.at(phase.rows[0]);
        std::int64_t divisor = 0;
        for (const std::uint32_t row : phase.rows) {
            divisor = std::gcd(divisor, sum.at(row) - first);
        }
        if (divisor < 2 || divisor > largest_divisor) {
            return false;
        }
        const Term formula =
            logic::equal(logic::notation::mod(written(sum.polynomial()), logic::numeral(divisor)),
                         logic::numeral(Number(first).mod(divisor)));
        if (!guessed_.contains(formula)) {
            add(formula, 15, phase);
        }
        return true;
    };
    for (const auto [position, own] : columns | std::views::enumerate) {
        if (loop_.varies(own->term) && !consider({{{1, own}}})) {
            for (const Column* other : columns | std::views::take(position)) {
                consider({{{1, own}, {-1, other}}});
            }
        }
    }
}

/// Either way of each test in the loop and after it, and whether a variable has left its start.
std::vector<Study::Phase> Study::phases() {
    constexpr std::size_t most_phases = 24;
    Terms tests = loop_.formulas();
    for (const auto& [variable, value] : loop_.entry) {
        tests.push_back(variable.type().is_scalar() ? logic::equal(variable, value) : Term());
    }
    tests.append_range(vocabulary_.goals);
    tests.append_range(loop_.changed);
    // Whether the loop turns at all.
    for (const Term condition : loop_.guard) {
        tests.push_back(tidied(
            logic::substitute(condition, logic::Substitution(std::from_range, loop_.entry))));
    }
    std::vector<Phase> all;
    for (const Term atom : atoms_in(tests)) {
        const Term test = tidied(atom);
        const auto is_decided = [&](std::uint32_t row) {
            return states_.value(row, test).has_value() || row >= observed_;
        };
        for (const Term condition : loop_.can_say(test) && !test.contains(Op::Store) &&
                                            std::ranges::all_of(always_.rows, is_decided)
                                        ? Terms{normalised(test), normalised(opposite(test))}
                                        : Terms()) {
            Phase phase{condition};
            std::ranges::copy_if(always_.rows, std::back_inserter(phase.rows),
                                 [&](std::uint32_t row) { return states_.meets(row, condition); });
            if (!phase.rows.empty() && phase.rows.size() < always_.rows.size() &&
                all.size() < most_phases && !std::ranges::contains(all, phase.rows, &Phase::rows)) {
                all.push_back(std::move(phase));
            }
        }
    }
    return all;
}

} // namespace uriel::engine::inference
