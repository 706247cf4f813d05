// Facts about every cell in one region of an array, such as the part that is done. A cell of a
// state is a row of a table, so the facts are learnt as those about numbers are.
#include "engine/inference/learning/study.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

namespace uriel::engine::inference {

class Study::Cells {
public:
    Cells(Study& study, Term array, bool by_cases)
        : study_(study), loop_(study.loop_), vocabulary_(study.vocabulary_), array_(array),
          cell_(logic::element_at(array, any_index())), by_cases_(by_cases) {
        constexpr std::size_t most_states = 110;
        for (std::size_t state = 0; state < study.observed_;
             state += 1 + study.observed_ / most_states) {
            const std::int64_t length =
                Entry(study.states_.value(state, logic::length(array))).rough;
            // One cell past each end shows which regions reach outside.
            for (std::int64_t index = -1; index <= length; ++index) {
                if (index < 10 || index > length - 4 || index % (length / 4) == 0) {
                    places_.push_back({state, index, 0 <= index && index < length});
                }
            }
        }
    }

    void guess() {
        for (const Region& region : regions()) {
            const bool moves = loop_.varies(region.range);
            for (const Term fact : vocabulary_.cell_facts) {
                if (loop_.can_say(fact) && logic::occurs(array_, fact) &&
                    !is_covered(fact, region) && holds(fact, region.rows)) {
                    found(fact, 11, region, moves);
                }
            }
            if (cell_.type().is_numeric() && loop_.varies(array_)) {
                guess_equalities(region);
            }
            if (cell_.type() == logic::Type::integer()) {
                guess_bounds(region);
            }
        }
    }

private:
    struct Place {
        std::size_t state;
        std::int64_t index;
        bool is_inside;
    };
    struct Region {
        Term range;
        Rows rows;
    };

    std::optional<Value> value(std::size_t row, Term term) {
        Valuation& state = study_.states_[places_[row].state];
        state.insert_or_assign(index_, Value::of_number(places_[row].index));
        return study_.states_.value(places_[row].state, term);
    }

    const Column& column(Term term) {
        const auto [known, is_new] = columns_.try_emplace(term, term);
        const Column* of_states =
            is_new && !logic::occurs(index_, term) ? &study_.column(term) : nullptr;
        for (std::size_t row = 0; is_new && row < places_.size(); ++row) {
            known->second.entries.push_back(of_states != nullptr
                                                ? of_states->entries[places_[row].state]
                                                : Entry(value(row, term)));
        }
        return known->second;
    }

    bool holds(Term fact, const Rows& rows) {
        std::vector<std::optional<bool>>& truths =
            truths_.try_emplace(fact, places_.size()).first->second;
        return std::ranges::all_of(rows, [&](std::uint32_t row) {
            if (!truths[row]) {
                truths[row] = value(row, fact) == Value::of_bool(true);
            }
            return *truths[row];
        });
    }

    [[nodiscard]] Term length() const {
        return loop_.site->scope.domain_of(array_).length().value_or(logic::length(array_));
    }

    /// The lower and the upper ends that are worth trying: each as a limit, and whether it is
    /// strict.
    [[nodiscard]] std::array<std::vector<std::pair<Term, bool>>, 2> ends() const {
        std::array<std::vector<std::pair<Term, bool>>, 2> found{
            {{{logic::numeral(0), false}}, {{length(), true}}}};
        const auto add = [&](bool is_upper, const std::optional<Term>& limit, bool is_strict) {
            auto& side = found[is_upper ? 1 : 0];
            if (limit && loop_.can_say(*limit) &&
                !std::ranges::contains(side, std::pair(*limit, is_strict))) {
                side.emplace_back(*limit, is_strict);
            }
        };
        Terms cuts;
        for (const Counter& counter : vocabulary_.counters) {
            if (loop_.can_say(counter.variable)) {
                cuts.push_back(counter.variable);
            }
            add(counter.step < 0, counter.start, false);
            add(counter.step > 0, counter.limit, true);
        }
        cuts.append_range(vocabulary_.cuts);
        for (const bool is_inclusive : {false, true}) {
            for (const Term cut : cuts) {
                add(true, cut, !is_inclusive);
                add(false, cut, is_inclusive);
            }
        }
        return found;
    }

    Region region_between(std::pair<Term, bool> lower, std::pair<Term, bool> upper) {
        Region region{
            logic::both(logic::make(lower.second ? Op::Lt : Op::Le, {lower.first, index_}),
                        logic::make(upper.second ? Op::Lt : Op::Le, {index_, upper.first}))};
        const Column& low = column(lower.first);
        const Column& high = column(upper.first);
        std::array<bool, 2> sticks_out{};
        for (std::uint32_t row = 0; row < places_.size(); ++row) {
            const Place& place = places_[row];
            if (low.entries[row].rough + (lower.second ? 1 : 0) > place.index ||
                place.index + (upper.second ? 1 : 0) > high.entries[row].rough) {
                continue;
            }
            if (place.is_inside) {
                region.rows.push_back(row);
            } else {
                sticks_out[place.index < 0 ? 0 : 1] = true;
            }
        }
        region.range = logic::both(region.range,
                                   sticks_out[0] ? logic::notation::non_negative(index_) : Term());
        region.range =
            logic::both(region.range, sticks_out[1] ? logic::less(index_, length()) : Term());
        return region;
    }

    [[nodiscard]] Terms cases() const {
        Terms all = vocabulary_.cell_cases;
        for (const Counter& counter : vocabulary_.counters) {
            for (const Term cut :
                 Terms{std::from_range, vocabulary_.cuts | std::views::filter([&](Term each) {
                                            return logic::occurs(counter.variable, each);
                                        })}) {
                const Number stride =
                    (Polynomial::of(cut).coefficient({counter.variable}) * counter.step).abs();
                for (Number rest = 0; stride > 1 && stride <= 5 && rest < stride; rest = rest + 1) {
                    add_once(all, logic::equal(logic::notation::mod(index_, logic::numeral(stride)),
                                               logic::numeral(rest)));
                }
            }
        }
        std::erase_if(all, [&](Term each) { return !loop_.can_say(each); });
        return all;
    }

    /// The largest first, and no two with the same cells.
    std::vector<Region> regions() {
        const auto [lower, upper] = ends();
        std::vector<Region> all;
        for (const auto [low, high] : std::views::cartesian_product(lower, upper)) {
            all.push_back(region_between(low, high));
        }
        for (const auto [whole, test] :
             std::views::cartesian_product(std::vector(all), by_cases_ ? cases() : Terms())) {
            Region& part = all.emplace_back(logic::both(whole.range, test));
            std::ranges::copy_if(whole.rows, std::back_inserter(part.rows),
                                 [&](std::uint32_t row) { return holds(test, {row}); });
        }
        std::ranges::stable_sort(all, {}, [](const Region& each) {
            return std::pair(-std::ssize(each.rows), each.range.size());
        });
        std::set<Rows> seen{{}};
        std::erase_if(all, [&](const Region& each) { return !seen.insert(each.rows).second; });
        return all;
    }

    bool is_covered(Term key, const Region& region) {
        return std::ranges::any_of(covered_[key], [&](const Rows& rows) {
            return std::ranges::includes(rows, region.rows);
        });
    }

    void found(Term fact, int cost, const Region& region, bool is_news) {
        if (is_covered(fact, region)) {
            return;
        }
        covered_[fact].push_back(region.rows);
        if (is_news || loop_.varies(fact)) {
            study_.add(bound_over(Op::Forall, index_, region.range, fact, loop_.site->scope),
                       cost + (region.range[0].is(Op::And) ? 4 : 0), study_.always_);
        }
    }

    /// The cells of other arrays, and the other numbers that depend on the index.
    Terms neighbours() const {
        Terms all;
        for (const Term name : loop_.names) {
            if (name != array_ && name.type().is(logic::TypeKind::Array) &&
                name.type().element().is_numeric()) {
                all.push_back(logic::element_at(name, index_));
            }
        }
        for (const Term term : vocabulary_.cell_terms) {
            if (loop_.can_say(term) && !logic::occurs(array_, term)) {
                add_once(all, term);
            }
        }
        return all;
    }

    void guess_equalities(const Region& region) {
        if (is_covered(cell_, region)) {
            return;
        }
        Columns basis{&column(index_)};
        Terms scalars = study_.scalars();
        std::erase_if(scalars, [&](Term each) {
            return each.is(Op::Select) && each[0] == array_ &&
                   (!by_cases_ || loop_.varies(each[1]));
        });
        const auto variables =
            std::ranges::stable_partition(scalars, [](Term each) { return each.is(Op::Constant); });
        const Columns constants(
            std::from_range, std::ranges::subrange(scalars.begin(), variables.begin()) |
                                 std::views::transform([&](Term each) { return &column(each); }));
        basis.append_range(constants);
        Columns all = basis;
        all.append_range(variables |
                         std::views::transform([&](Term each) { return &column(each); }));
        const Columns numbers = all;
        all.append_range(neighbours() |
                         std::views::transform([&](Term each) { return &column(each); }));
        all.push_back(&column(cell_));
        Equalities equalities(all, region.rows);
        const std::size_t degree =
            std::min<std::size_t>(vocabulary_.degree + (by_cases_ ? 2 : 0), 7);
        const auto take = [&](const std::vector<Equality>& some) {
            for (const Equality& each : some) {
                if (const Term fact = equals_zero(each.polynomial, each.subject);
                    logic::occurs(cell_, fact)) {
                    found(fact, 9, region, true);
                    covered_[cell_].push_back(region.rows);
                }
            }
            return is_covered(cell_, region);
        };
        take(equalities.linear()) || take(equalities.closed_forms(basis, degree + 1)) ||
            take(equalities.closed_forms(numbers, std::max<std::size_t>(degree, 2))) ||
            (by_cases_ && take(equalities.implicit(2)));
    }

    void guess_bounds(const Region& region) {
        Terms others = study_.scalars();
        others.append_range(neighbours());
        others.push_back(index_);
        const Column& own = column(cell_);
        for (const std::int64_t sign : is_covered(cell_, region)
                                           ? std::vector<std::int64_t>()
                                           : std::vector<std::int64_t>{1, -1}) {
            const Combination alone{{{sign, &own}}};
            const std::int64_t most = alone.greatest(region.rows);
            if (loop_.varies(array_) &&
                (vocabulary_.thresholds.contains(most) || std::abs(most) < 10)) {
                found(alone.at_most(most), 19, region, true);
            }
            for (const Term other : others) {
                const Combination apart{{{sign, &own}, {-sign, &column(other)}}};
                const bool matters = loop_.varies(array_) ||
                                     (loop_.varies(other) && loop_.counter(other) == nullptr);
                if (matters && column(other).is_whole() && column(other).is_defined(region.rows) &&
                    std::abs(apart.greatest(region.rows)) <= 1) {
                    found(apart.at_most(apart.greatest(region.rows)), 22, region, true);
                }
            }
        }
    }

    Study& study_;
    const Loop& loop_;
    const Vocabulary& vocabulary_;
    Term array_;
    Term index_ = any_index();
    Term cell_;
    bool by_cases_;
    std::vector<Place> places_;
    std::unordered_map<Term, Column> columns_;
    std::unordered_map<Term, std::vector<std::optional<bool>>> truths_;
    /// Where each fact is known to hold; under the cell itself, where its value is known.
    std::unordered_map<Term, std::vector<Rows>> covered_;
};

void Study::guess_cells(bool by_cases) {
    for (const Term name : loop_.names) {
        const bool is_one_cell = loop_.site->scope.domain_of(name).length() == logic::numeral(1);
        if (name.type().is(logic::TypeKind::Array) && !name.is(Op::Initial) && !is_one_cell &&
            !loop_.turns.empty()) {
            Cells(*this, name, by_cases).guess();
        }
    }
}

} // namespace uriel::engine::inference
