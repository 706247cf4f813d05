// Laws that say what a function does to sizes.
#include "obligations/strategy/inductive/exploration.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations::inductive {

namespace {

/// The factors of a linear equation, and last its right side.
using Row = std::vector<Number>;

void eliminate(Row& row, std::size_t unknown, const Row& pivot) {
    const Number factor = row[unknown];
    for (std::size_t column = 0; column < row.size() && !factor.is_zero(); ++column) {
        row[column] = row[column] - factor * pivot[column];
    }
}

/// A step of Gauss and Jordan's elimination: `pivots` has, for each unknown, nothing or the one
/// equation in which it occurs. False when the new equation contradicts them.
bool add_equation(Row row, std::vector<Row>& pivots) {
    for (std::size_t unknown = 0; unknown < pivots.size(); ++unknown) {
        if (!pivots[unknown].empty()) {
            eliminate(row, unknown, pivots[unknown]);
        }
    }
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if_not(row, &Number::is_zero) - row.begin());
    if (first >= pivots.size()) {
        return first == row.size();
    }
    const Number leading = row[first];
    for (Number& factor : row) {
        factor = factor / leading;
    }
    for (Row& other : pivots) {
        if (!other.empty()) {
            eliminate(other, first, row);
        }
    }
    pivots[first] = std::move(row);
    return true;
}

} // namespace

Ref Explorer::call_on_variables(Head* head, std::size_t first) {
    Refs variables;
    for (const Type type : head->arguments) {
        variables.push_back(store_->variable(
            type,
            first + static_cast<std::size_t>(std::ranges::count(variables, type, &Node::type))));
    }
    return store_->make(head, variables);
}

Ref Explorer::measured(Ref term) {
    return term->is_integer()                         ? term
           : store_->shape(term->type()).is_recursive ? store_->size(term)
                                                      : nullptr;
}

/// The law that the result is a polynomial of low degree in the variables' sizes, if one fits the
/// tests in which the condition holds. Each test is a linear equation for its factors.
Ref Explorer::polynomial_law(Ref result, const Refs& variables, Ref condition) {
    constexpr std::size_t most_measured = 4;
    constexpr std::size_t most_tests = 200;
    Refs sizes;
    std::ranges::transform(variables, std::back_inserter(sizes),
                           [this](Ref each) { return measured(each); });
    std::erase(sizes, nullptr);
    if (sizes.size() > most_measured) {
        return nullptr;
    }
    // Beyond two variables, only products of different ones.
    const bool has_powers = sizes.size() <= 2;
    std::vector<std::pair<Ref, int>> monomials{{store_->numeral(1), 0}};
    for (const Ref size : sizes) {
        const std::size_t earlier = monomials.size();
        for (std::size_t each = 0; each < (has_powers ? monomials.size() : earlier); ++each) {
            if (const auto [monomial, degree] = monomials[each]; degree < 3) {
                monomials.emplace_back(store_->multiply(monomial, size), degree + 1);
            }
        }
    }
    Refs columns(std::from_range, monomials | std::views::keys);
    columns.push_back(result);
    std::vector<Row> pivots(monomials.size());
    for (std::size_t test = 0; test < most_tests && std::ranges::any_of(pivots, &Row::empty);
         ++test) {
        Bindings point;
        for (const Ref variable : variables) {
            point.add(variable, tester_->sample(variable, test));
        }
        Row row;
        for (const Ref column :
             tester_->value(condition, point) == store_->truth(true) ? columns : Refs()) {
            if (const Ref value = tester_->value(column, point)) {
                row.push_back(value->head->number);
            }
        }
        if (row.size() == columns.size() && !add_equation(std::move(row), pivots)) {
            return nullptr;
        }
    }
    Number scale = 1;
    for (const Row& row : pivots) {
        scale = row.empty() ? scale : scale * (scale * row.back()).denominator();
    }
    Ref polynomial = store_->numeral(0);
    for (const auto& [row, monomial] : std::views::zip(pivots, columns)) {
        polynomial = store_->add(
            polynomial,
            store_->multiply(store_->numeral(row.empty() ? 0 : row.back() * scale), monomial));
    }
    const Ref law = store_->equal(store_->multiply(store_->numeral(scale), result), polynomial);
    return condition->is(Kind::True) ? law : store_->ite(condition, law, store_->truth(true));
}

/// Exact laws, of which one is enough.
Refs Explorer::size_laws(Ref call) {
    Store& make = *store_;
    const Ref zero = make.numeral(0);
    const Ref result = measured(call);
    Refs sizes;
    Refs variables;
    add_variables(call, variables);
    for (const Ref variable : variables) {
        if (const Ref size = measured(variable)) {
            sizes.push_back(size == variable && result != nullptr
                                ? make.ite(make.at_most(size, zero), zero, size)
                                : size);
        }
    }
    Refs laws;
    const auto add_polynomial = [&](Ref condition) {
        if (const Ref law =
                result != nullptr ? polynomial_law(result, variables, condition) : nullptr) {
            laws.push_back(law);
        }
    };
    add_polynomial(make.truth(true));
    if (sizes.size() == 1) {
        const Ref size = sizes[0]->is(Kind::Ite) ? sizes[0]->at(2) : sizes[0];
        for (const auto& [divisor, excess] : {std::pair(2, 0), std::pair(2, 1), std::pair(3, 0)}) {
            const Ref raised = make.add(size, make.numeral(excess));
            const Ref quotient = make.make(make.quotient(), {raised, make.numeral(divisor)});
            laws.push_back(
                result != nullptr ? make.equal(result, quotient)
                : call->is_formula()
                    ? make.equal(call,
                                 make.equal(raised, make.multiply(make.numeral(divisor), quotient)))
                    : make.truth(false));
        }
        sizes.push_back(make.numeral(result != nullptr ? 1 : 0));
    }
    for (std::size_t first = 0; sizes.size() == 2 && first < 2; ++first) {
        const Ref a = sizes[first];
        const Ref b = sizes[1 - first];
        const Ref is_lower = make.at_most(a, b);
        if (call->is_formula()) {
            for (const Ref relation :
                 {is_lower, make.less(a, b), make.equal(a, b), make.negation(make.equal(a, b))}) {
                laws.push_back(make.equal(call, relation));
            }
        } else if (result != nullptr) {
            for (const Ref value : {make.ite(is_lower, a, b), make.ite(is_lower, b, a),
                                    make.ite(is_lower, zero, make.subtract(a, b))}) {
                laws.push_back(make.equal(result, value));
            }
        }
    }
    if (Refs integers = variables;
        call->is_integer() &&
        std::erase_if(integers, std::not_fn(&Node::is_integer)) < variables.size()) {
        const Ref a = integers.front();
        const Ref b = integers.back();
        if (a != b) {
            add_polynomial(make.at_most(a, b));
            add_polynomial(make.at_most(b, a));
        }
        add_polynomial(make.ite(make.non_negative(a), make.non_negative(b), make.truth(false)));
        add_polynomial(make.less(zero, b));
    }
    return laws;
}

/// With the constant arguments that another definition gives it, such as a divisor of 2.
Refs Explorer::special_calls(Head* function) {
    Refs written;
    for (const Head* caller : theory_->functions) {
        for (const Equation& equation :
             caller != function ? std::span(caller->definition) : std::span<const Equation>()) {
            add_subterms(equation.right, written,
                         [function](Ref part) { return part->head == function; });
        }
    }
    const Ref general = call_on_variables(function);
    Refs calls;
    for (const Ref call : written) {
        Refs arguments;
        for (const auto [given, variable] : std::views::zip(call->arguments, general->arguments)) {
            arguments.push_back(given->is_ground && !given->has_call && measured(given) != nullptr
                                    ? given
                                    : variable);
        }
        if (const Ref special = store_->make(function, arguments);
            special != general && !special->is_ground) {
            calls.push_back(special);
        }
    }
    return calls;
}

void Explorer::guess_size(Ref call) {
    const Ref result = measured(call);
    const auto is_proved = [&](Ref law) {
        // A recursion on an integer may not end below 0, where the tests cannot tell.
        return std::ranges::any_of(
            std::array{law, law->is(Kind::Ite) ? law : guarded(law)}, [this](Ref each) {
                return tester_->is_plausible(Clause({{each, false}})) && conjecture(each, 1);
            });
    };
    if (std::ranges::any_of(size_laws(call), is_proved) || result == nullptr) {
        return;
    }
    if (call->is_integer() && !is_proved(store_->less(store_->numeral(0), call))) {
        is_proved(store_->non_negative(call));
    }
    for (const Ref variable : call->arguments) {
        if (!call->is_integer() && variable->type() == call->type() &&
            !is_proved(store_->at_most(result, measured(variable)))) {
            is_proved(store_->at_most(measured(variable), result));
        }
    }
}

void Explorer::guess_sizes() {
    constexpr std::uint64_t work_for_counting = 50'000;
    for (const Type type : types_) {
        const Ref a = store_->variable(type, 0);
        const Ref b = store_->variable(type, 1);
        if (store_->shape(type).is_unary) {
            const Clause injective({{store_->equal(store_->size(a), store_->size(b)), true},
                                    {store_->equal(a, b), false}});
            if (const Lemma* lemma = search_->prove(injective, 0, work_for_counting)) {
                theory_->counted.emplace(type, lemma);
            }
        }
    }
    for (Head* function : functions_) {
        guess_size(call_on_variables(function));
        for (const Ref call : special_calls(function)) {
            guess_size(call);
        }
    }
}

} // namespace uriel::obligations::inductive
