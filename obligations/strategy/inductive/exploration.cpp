#include "obligations/strategy/inductive/exploration.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace uriel::obligations::inductive {
namespace {

constexpr std::size_t tests_of_a_term = Tester::mild_tests;

std::size_t count_variables(Ref term) {
    Refs variables;
    add_variables(term, variables);
    return variables.size();
}

bool multiplies(const Head* function) {
    return std::ranges::any_of(function->definition, [](const Equation& equation) {
        Refs products;
        add_subterms(equation.right, products, [](Ref part) {
            return part->is(Kind::Mul) && !part->at(0)->is(Kind::Numeral);
        });
        return !products.empty();
    });
}

} // namespace

Explorer::Explorer(Theory& theory, Tester& tester, ProofSearch& search)
    : theory_(&theory), store_(&theory.store), tester_(&tester), search_(&search) {
    for (Head* function : theory.functions) {
        if (function->is_recursive || function->definition.size() > 1) {
            functions_.push_back(function);
            add_head(function);
            has_partial_functions_ =
                has_partial_functions_ ||
                std::ranges::any_of(function->definition,
                                    [](const Equation& each) { return !each.conditions.empty(); });
        }
    }
    for (std::size_t next = 0; next < types_.size(); ++next) {
        if (const Shape& shape = store_->shape(types_[next]); shape.is_recursive) {
            for (Head* constructor : shape.constructors) {
                add_head(constructor);
            }
        }
    }
    const Ref zero = store_->numeral(0);
    if (std::ranges::contains(functions_, Type::integer(), &Head::type)) {
        heads_.insert(heads_.end(),
                      {zero->head, store_->numeral(1)->head, store_->add(zero, zero)->head});
    }
    if (std::ranges::any_of(functions_, multiplies)) {
        heads_.push_back(store_->multiply(zero, zero)->head);
    }
}

void Explorer::add_head(Head* head) {
    heads_.push_back(head);
    std::vector<Type> types = head->arguments;
    types.push_back(head->type);
    for (const Type type : types) {
        if (!std::ranges::contains(types_, type)) {
            types_.push_back(type);
        }
    }
}

void Explorer::enter(Ref term, Refs values, std::size_t size, Refs& equations) {
    if (std::ranges::contains(values, nullptr)) {
        return;
    }
    const auto [known, is_new] = by_values_.try_emplace(store_->list(values), term);
    if (is_new) {
        by_size_[size][term->type()].push_back({term, std::move(values)});
    } else if (term->has_call) {
        equations.push_back(store_->equal(term, known->second));
    }
}

void Explorer::combine(Head* head, std::size_t size, std::vector<const Entry*>& arguments,
                       Refs& equations) {
    constexpr std::size_t most_of_a_size = 12'000;
    const std::size_t position = arguments.size();
    if (position < head->arguments.size()) {
        const bool is_last = position + 1 == head->arguments.size();
        for (std::size_t part = is_last ? size : 1; part >= 1 && part <= size; ++part) {
            for (const Entry& entry : by_size_[part][head->arguments[position]]) {
                arguments.push_back(&entry);
                if (built_ < most_of_a_size / heads_.size()) {
                    combine(head, size - part, arguments, equations);
                }
                arguments.pop_back();
            }
        }
        return;
    }
    Refs operands(arguments.size());
    std::ranges::transform(arguments, operands.begin(), &Entry::term);
    const Ref term = store_->make(head, operands);
    // What a definition or a lemma rewrites says nothing new.
    if (size > 0 || (head->kind == Kind::Call && Case(*theory_).normal(term) != term)) {
        return;
    }
    ++built_;
    Refs values;
    while (values.size() < tests_of_a_term && (values.empty() || values.back() != nullptr)) {
        std::ranges::transform(arguments, operands.begin(),
                               [&](const Entry* each) { return each->values[values.size()]; });
        values.push_back(tester_->apply(head, operands));
    }
    enter(term, std::move(values), by_size_.size() - 1, equations);
}

void Explorer::enumerate_next_size() {
    constexpr std::size_t most_conjectures = 80;
    const std::size_t size = by_size_.size();
    by_size_.emplace_back();
    Refs equations;
    Refs simplest;
    for (const Type type : size == 1 ? types_ : std::vector<Type>()) {
        const std::size_t count =
            store_->shape(type).is_recursive || type == Type::integer() ? 3 : 2;
        for (std::size_t position = 0; position < count && type != Type::boolean(); ++position) {
            simplest.push_back(store_->variable(type, position));
        }
        if (type == Type::boolean()) {
            simplest.insert(simplest.end(), {store_->truth(true), store_->truth(false)});
        }
    }
    for (const Type type : size == 3 ? types_ : std::vector<Type>()) {
        simplest.push_back(store_->equal(store_->variable(type, 1), store_->variable(type, 0)));
    }
    for (const Entry& entry : size == 4 ? by_size_[3][Type::boolean()] : std::vector<Entry>()) {
        simplest.push_back(store_->negation(entry.term));
    }
    for (const Ref term : simplest) {
        const Clause about({{store_->equal(term, term), true}});
        Refs values;
        while (values.size() < tests_of_a_term) {
            Bindings samples;
            for (const Ref variable : about.variables) {
                samples.add(variable, tester_->sample(variable, values.size()));
            }
            values.push_back(tester_->value(term, samples));
        }
        enter(term, std::move(values), size, equations);
    }
    for (Head* head : heads_) {
        std::vector<const Entry*> arguments;
        built_ = 0;
        combine(head, size - 1, arguments, equations);
        theory_->forget_uses_after(0);
    }
    // The most general come first, since they make their instances needless.
    std::ranges::stable_sort(equations, std::greater(), count_variables);
    const std::size_t before = theory_->admitted() + failures_.size();
    for (const Ref equation : equations) {
        if (theory_->admitted() + failures_.size() < before + most_conjectures) {
            conjecture(equation, 1);
        }
    }
}

Ref Explorer::guarded(Ref formula) {
    for (const Ref variable : Clause({{formula, true}}).variables) {
        if (variable->is_integer()) {
            formula = store_->ite(store_->non_negative(variable), formula, store_->truth(true));
        }
    }
    return formula;
}

bool Explorer::conjecture(Ref formula, int depth) {
    const auto is_instance_of = [formula](Ref failure) {
        Bindings unused;
        return match(failure, formula, unused);
    };
    if (std::ranges::any_of(failures_, is_instance_of)) {
        return false;
    }
    Clause clause;
    bool is_plain = false;
    store_->within(search_->work_for(0), [&] {
        Case nothing(*theory_);
        Bindings unused;
        const Ref normal = nothing.normal(formula);
        is_plain = normal->is(Kind::True);
        clause = Clause({{normal, false}}).renamed(*store_, unused);
        return true;
    });
    theory_->forget_uses_after(0);
    if (is_plain) {
        return true;
    }
    if (!tester_->is_plausible(clause)) {
        return has_partial_functions_ && !formula->is(Kind::Ite) && guarded(formula) != formula &&
               conjecture(guarded(formula), depth);
    }
    const bool is_proved = search_->prove(clause, depth, search_->work_for(depth)) != nullptr;
    if (!is_proved) {
        failures_.push_back(formula);
    }
    return is_proved;
}

void Explorer::retry_failures(int depth) {
    for (const Ref formula : std::exchange(failures_, {})) {
        conjecture(formula, depth);
    }
}

/// The observer's calls with the value at the position: itself, or by way of a conversion.
Refs Explorer::observations_of(Ref value, Head* observer, std::size_t position) {
    constexpr std::size_t after_the_observed = 6;
    const Ref call = call_on_variables(observer, after_the_observed);
    Refs converted{value};
    for (Head* conversion : functions_) {
        const Shape& result = store_->shape(conversion->type);
        if (conversion->arguments == std::vector{value->type()} &&
            conversion->type != value->type() && result.is_recursive && !result.is_unary) {
            converted.push_back(store_->make(conversion, {value}));
        }
    }
    Refs found;
    for (const Ref argument : converted) {
        if (argument->type() == observer->arguments[position]) {
            Refs arguments(call->arguments.begin(), call->arguments.end());
            arguments[position] = argument;
            found.push_back(store_->make(observer, arguments));
        }
    }
    return found;
}

void Explorer::guess_homomorphism(Ref observed, const Refs& parts) {
    const Type type = observed->type();
    Refs laws;
    for (const Ref a : parts) {
        laws.push_back(store_->equal(observed, a));
    }
    for (const auto [a, b] : std::views::cartesian_product(parts, parts)) {
        for (Head* operation : a != b ? functions_ : std::vector<Head*>()) {
            if (operation->type == type && operation->arguments == std::vector{type, type}) {
                laws.push_back(store_->equal(observed, store_->make(operation, {a, b})));
            }
        }
        if (a->id < b->id && type == Type::boolean()) {
            laws.push_back(store_->equal(observed, store_->ite(a, store_->truth(true), b)));
            laws.push_back(store_->equal(observed, store_->ite(a, b, store_->truth(false))));
        } else if (a->id < b->id && (a->is_integer() || theory_->counted.contains(type))) {
            laws.push_back(
                store_->equal(measured(observed), store_->add(measured(a), measured(b))));
        }
    }
    const auto holds = [this](Ref law) { return tester_->is_plausible(Clause({{law, false}})); };
    if (const auto law = std::ranges::find_if(laws, holds); law != laws.end()) {
        conjecture(*law, 1);
    }
}

/// That what the call takes of an argument and what another function leaves add up to the whole.
void Explorer::guess_partitions(Ref call, Head* observer, std::size_t position) {
    const auto amount = [&](Ref value) {
        const Refs observations = observations_of(value, observer, position);
        return value->type() == observer->arguments[position] ? measured(observations[0]) : nullptr;
    };
    for (const auto [other, whole] : std::views::cartesian_product(functions_, call->arguments)) {
        if (other->id > call->head->id && other->arguments == call->head->arguments &&
            other->type == call->type() && whole->type() == call->type() &&
            amount(call) != nullptr) {
            const Ref law = store_->equal(
                amount(whole),
                store_->add(amount(call), amount(store_->make(other, call->arguments))));
            if (tester_->is_plausible(Clause({{law, false}}))) {
                conjecture(law, 1);
            }
        }
    }
}

void Explorer::guess_homomorphisms() {
    for (const auto [inner, observer] : std::views::cartesian_product(functions_, functions_)) {
        const Ref call = call_on_variables(inner);
        for (std::size_t position = 0; position < observer->arguments.size() &&
                                       observer->type != observer->arguments[position];
             ++position) {
            guess_partitions(call, observer, position);
        }
        for (std::size_t position = 0; position < observer->arguments.size(); ++position) {
            Refs parts;
            for (const Ref argument : call->arguments) {
                parts.append_range(observations_of(argument, observer, position));
            }
            for (const Ref observed : store_->shape(call->type()).is_recursive
                                          ? observations_of(call, observer, position)
                                          : Refs()) {
                guess_homomorphism(observed, parts);
            }
        }
    }
}

} // namespace uriel::obligations::inductive
