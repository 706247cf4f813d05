// Chance seldom draws a heap, a permutation or a table of borders. So an array is also built an
// element at a time. The elements that it does not have yet are unspecified, so the evaluator finds
// a condition false only when those that it does have are to blame.
#include "logic/algebra/polynomial.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/search.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

/// For `forall i @ ... a[i + c] = E(i) ...`, the terms E that may give the element at this index.
void add_equated(Term condition, Term array, std::int64_t index, Terms& found) {
    const Term element = element_at(array, numeral(index));
    if (condition.is(Op::And) || condition.is(Op::Implies)) {
        add_equated(condition[0], array, index, found);
        add_equated(condition[1], array, index, found);
    } else if (condition.is(Op::Eq)) {
        const Term plain = rewrite(condition, [&](Term part) {
            const bool is_it = part.is(Op::Select) && part[0] == array &&
                               Polynomial::of(part[1]).as_number() == Number(index);
            return is_it ? element : part;
        });
        if (const std::optional<Term> value = solve_for(element, plain[0], plain[1])) {
            found.push_back(*value);
        }
    } else if (condition.is(Op::Forall) && condition.bindings().size() == 1 &&
               condition.bindings()[0].type == Type::integer()) {
        const OpenedBinder opened = open(condition, Terms{variable("%index", Type::integer())});
        logic::visit(opened.body, [&](Term part) {
            const auto point = part.is(Op::Select) && part[0] == array && part.loose() == 0
                                   ? solve_for(opened.variables[0], part[1], numeral(index))
                                   : std::nullopt;
            if (point) {
                add_equated(open(condition, Terms{*point}).body, array, index, found);
            }
            return !part.is_binder();
        });
    }
}

} // namespace

std::optional<Counterexample> Search::run_filling(std::uint64_t fuel) {
    fills_ = true;
    std::optional<Counterexample> found = run(fuel);
    fills_ = false;
    return found;
}

Value Search::filled(const Turn& turn, const Value& drawn) {
    std::vector<std::size_t> checks = turn.checks;
    std::erase_if(checks,
                  [&](std::size_t check) { return occurs(length(turn.name), conditions_[check]); });
    std::vector<Value> items;
    int tries_left = 12 * static_cast<int>(drawn.items().size() + 2);
    return !checks.empty() && fill(turn.name, checks, drawn, items, tries_left)
               ? Value::array(std::move(items))
               : drawn;
}

bool Search::fill(Term array, const std::vector<std::size_t>& checks, const Value& drawn,
                  std::vector<Value>& items, int& tries_left) {
    const std::size_t index = items.size();
    if (index == drawn.items().size()) {
        return true;
    }
    const auto [equated, is_new] = equated_.try_emplace({array, index});
    for (const std::size_t check : is_new ? std::span(checks) : std::span<const std::size_t>()) {
        add_equated(conditions_[check], array, static_cast<std::int64_t>(index), equated->second);
    }
    std::vector<Value> options;
    values_.insert_or_assign(array, Value::array(items));
    for (const Term term : equated->second) {
        if (std::optional<Value> value = evaluate(term, std::nullopt)) {
            options.push_back(std::move(*value));
        }
    }
    options.push_back(drawn.items()[index]);
    options.push_back(generator_.value(array.type().element()));
    if (array.type().element().is_numeric()) {
        const std::int64_t span = std::ssize(drawn.items()) + 2;
        const std::int64_t start = generator_.below(span);
        for (std::int64_t step = 0; step < span; ++step) {
            options.push_back(Value::of_number((start + step) % span - 1));
        }
        for (const int step : index > 0 ? std::vector{0, 1, -1} : std::vector<int>()) {
            options.push_back(Value::of_number(items.back().number() + step));
        }
    }
    for (auto option = options.begin(); option != options.end(); ++option) {
        if (std::find(options.begin(), option, *option) != option) {
            continue;
        }
        if (tries_left-- <= 0 || spent_ >= limit_) {
            return false;
        }
        items.push_back(*option);
        values_.insert_or_assign(array, Value::array(items));
        const auto choice =
            index + 1 == drawn.items().size() ? std::optional(choice_) : std::nullopt;
        if (std::ranges::none_of(
                checks, [&](std::size_t check) { return judge(check, choice) == Truth::False; }) &&
            fill(array, checks, drawn, items, tries_left)) {
            return true;
        }
        items.pop_back();
    }
    return false;
}

} // namespace uriel::obligations
