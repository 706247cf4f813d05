#include "obligations/strategy/inductive/testing.hpp"

#include "logic/terms/operator_table.hpp"

#include <algorithm>

namespace uriel::obligations::inductive {

Ref Tester::hole_in(Ref value) {
    if (value->is_ground || value->is(Kind::Constructor) || value->is(Kind::Call)) {
        return nullptr;
    }
    return value->is(Kind::Variable) ? value : value->at(0);
}

bool Tester::is_function_type(Type type) {
    return std::ranges::any_of(store_->calls(), [type](const Head* head) {
        return head->definition.empty() && head->arguments.size() > 1 &&
               head->arguments[0] == type && head->arguments[1] != type;
    });
}

Ref Tester::random(Type type, int size, std::minstd_rand& generator, int depth) {
    constexpr int deepest = 30;
    constexpr int functions = 40;
    const auto below = [&](int end) {
        return static_cast<int>(generator() % static_cast<unsigned>(end));
    };
    if (type.is(logic::TypeKind::Bool)) {
        return store_->truth(below(2) == 0);
    }
    if (type.is(logic::TypeKind::Int)) {
        return store_->numeral(below(8) == 0 ? -1 - below(2) : below(size + 2));
    }
    if (type.is(logic::TypeKind::Declared)) {
        return store_->element(
            type, static_cast<std::size_t>(below(is_function_type(type) ? functions : 3)));
    }
    const Shape& shape = store_->shape(type);
    if (shape.constructors.empty() || depth > deepest) {
        return nullptr;
    }
    const auto branches = [](const Head* made) {
        return static_cast<int>(std::ranges::count(made->is_recursive_field, true));
    };
    const bool ends = size <= 0 || below(size + 1) == 0;
    std::vector<Head*> choices = shape.constructors;
    std::erase_if(choices, [&](const Head* made) { return (branches(made) == 0) != ends; });
    choices = choices.empty() ? shape.constructors : choices;
    Head* made = choices[static_cast<std::size_t>(below(static_cast<int>(choices.size())))];
    Refs fields;
    for (const Type field : made->arguments) {
        const int share = !made->is_recursive_field[fields.size()]
                              ? (shape.is_recursive ? 2 + below(2) : size)
                          : branches(made) > 1 ? (size * 2 - 1) / (branches(made) + 1)
                                               : size - 1;
        if (fields.emplace_back(random(field, share, generator, depth + 1)) == nullptr) {
            return nullptr;
        }
    }
    return store_->make(made, fields);
}

Ref Tester::sample(Ref variable, std::size_t test) {
    static constexpr std::array sizes{1, 2, 3, 4, 2, 5, 3, 4, 6, 3, 2, 7};
    Refs& samples = variable->head->samples;
    while (samples.size() <= test) {
        std::minstd_rand generator(
            static_cast<unsigned>(variable->hash + samples.size() * 0x9e37'79b9U));
        generator.discard(2);
        const int size = sizes.at(samples.size() % sizes.size());
        const bool is_unary = store_->shape(variable->type()).is_unary;
        const bool is_mild = samples.size() < mild_tests;
        const Ref value =
            random(variable->type(), is_unary ? std::min(size, is_mild ? 3 : 5) : size, generator);
        samples.push_back(
            is_mild && variable->is_integer() ? store_->numeral(value->head->number.abs()) : value);
    }
    return samples[test];
}

Ref Tester::value(Ref term, const Bindings& values, std::uint64_t fuel) {
    fuel_ = fuel;
    depth_ = 0;
    return evaluate(term, values);
}

Ref Tester::apply(Head* head, std::span<const Ref> values) {
    fuel_ = usual_fuel;
    depth_ = 0;
    store_->spend(1);
    return operate(head, values);
}

Ref Tester::evaluate(Ref term, const Bindings& values) {
    if (term->is(Kind::Variable)) {
        return values.find(term);
    }
    if (fuel_ == 0) {
        return nullptr;
    }
    if (--fuel_ % 2 == 0) {
        store_->spend(1);
    }
    if (term->is(Kind::Ite)) {
        const Ref condition = evaluate(term->at(0), values);
        if (condition == nullptr || condition->is_truth()) {
            return condition == nullptr
                       ? nullptr
                       : evaluate(term->at(condition->is(Kind::True) ? 1 : 2), values);
        }
        // A conjunction is false if either half is, whatever the other waits for.
        const std::size_t fixed = term->at(1)->is_truth() ? 1 : 2;
        const Ref other = term->at(fixed)->is_truth() && !term->at(0)->is(Kind::Tester)
                              ? evaluate(term->at(3 - fixed), values)
                              : nullptr;
        // The shape of a value is settled before its numbers, so that every test of those is seen.
        const Ref hole = other != nullptr ? hole_in(other) : nullptr;
        const bool prefers_other =
            hole != nullptr && hole_in(condition)->is_integer() && !hole->is_integer();
        return other == term->at(fixed) ? other
                                        : waiting(prefers_other ? hole : hole_in(condition));
    }
    constexpr std::size_t most_arguments = 12;
    std::array<Ref, most_arguments> arguments; // NOLINT(*-member-init)
    for (std::size_t position = 0; position < term->arguments.size(); ++position) {
        if (position == most_arguments ||
            (arguments.at(position) = evaluate(term->at(position), values)) == nullptr) {
            return nullptr;
        }
    }
    return operate(term->head, std::span(arguments).first(term->arguments.size()));
}

Ref Tester::operate(Head* head, std::span<const Ref> values) {
    switch (head->kind) {
    case Kind::True:
    case Kind::False:
    case Kind::Numeral:
    case Kind::Constructor: return store_->make(head, values);
    case Kind::Call: {
        constexpr int deepest_call = 600;
        fuel_ = ++depth_ > deepest_call ? 0 : fuel_;
        const Ref result = call(store_->make(head, values));
        --depth_;
        return result;
    }
    case Kind::Equal: return compare(values[0], values[1]);
    default: break;
    }
    if (values.empty()) {
        return head->type.is(logic::TypeKind::Declared) ? store_->make(head) : nullptr;
    }
    for (const Ref value : values) {
        if (const Ref hole = hole_in(value)) {
            return waiting(hole);
        }
    }
    switch (head->kind) {
    case Kind::Ite: return values[values[0]->is(Kind::True) ? 1 : 2];
    case Kind::Tester: return store_->truth(values[0]->head == head->constructor);
    case Kind::Selector:
        return values[0]->head == head->constructor ? values[0]->at(head->position)
                                                    : unconstrained(store_->make(head, values));
    case Kind::Size: {
        Number total = 0;
        for (std::size_t field = 0; field < values[0]->arguments.size(); ++field) {
            if (values[0]->head->is_recursive_field[field]) {
                const Ref part = fuel_ > 0 && --fuel_ > 0
                                     ? operate(head, values[0]->arguments.subspan(field, 1))
                                     : nullptr;
                if (part == nullptr) {
                    return nullptr;
                }
                total = std::max(total, Number(1)) + part->head->number;
            }
        }
        return store_->numeral(total);
    }
    default: return calculate(head, values);
    }
}

Ref Tester::calculate(Head* head, std::span<const Ref> values) {
    constexpr std::size_t most_bits = 200;
    if (values.size() > 2 || !std::ranges::all_of(values, [](Ref each) {
            return each->is(Kind::Numeral) && each->head->number.bits() <= most_bits;
        })) {
        return nullptr;
    }
    const Number& a = values.front()->head->number;
    const Number& b = values.back()->head->number;
    switch (head->kind) {
    case Kind::NonNegative: return store_->truth(a.sign() >= 0);
    case Kind::Add: return store_->numeral(a + b);
    case Kind::Mul: return store_->numeral(a * b);
    default: break;
    }
    const logic::Calculation calculation = logic::row_of(head->prototype.op()).calculate;
    const std::optional<logic::Value> result =
        calculation != nullptr && head->type == Type::integer() &&
                b.abs() <= static_cast<std::int64_t>(most_bits)
            ? calculation(logic::Value::of_number(a), logic::Value::of_number(b))
            : std::nullopt;
    return result ? store_->numeral(result->number()) : nullptr;
}

Ref Tester::compare(Ref left, Ref right) {
    if (left->is_ground && right->is_ground) {
        return store_->truth(left == right);
    }
    if (const Ref hole = hole_in(left) != nullptr ? hole_in(left) : hole_in(right)) {
        return left == right && left == hole ? store_->truth(true) : waiting(hole);
    }
    Ref result = store_->truth(left->head == right->head);
    for (std::size_t field = 0; field < left->arguments.size() && !result->is(Kind::False);
         ++field) {
        store_->spend(1);
        const Ref same = compare(left->at(field), right->at(field));
        result = result->is(Kind::True) || same->is(Kind::False) ? same : result;
    }
    return result;
}

/// True, false, or waiting.
Ref Tester::fit(Ref pattern, Ref value, Bindings& found) {
    if (pattern->is(Kind::Variable)) {
        if (const Ref earlier = found.find(pattern)) {
            return compare(earlier, value);
        }
        found.add(pattern, value);
        return store_->truth(true);
    }
    if (const Ref hole = hole_in(value)) {
        return waiting(hole);
    }
    if (is_offset(pattern) && value->is(Kind::Numeral)) {
        return fit(pattern->at(0),
                   store_->numeral(value->head->number - pattern->at(1)->head->number), found);
    }
    Ref result = store_->truth(pattern->head == value->head);
    for (std::size_t field = 0; field < pattern->arguments.size() && result->is(Kind::True);
         ++field) {
        result = fit(pattern->at(field), value->at(field), found);
    }
    return result;
}

Ref Tester::call(Ref node) {
    if (node->value != nullptr) {
        return node->value;
    }
    const Head& head = *node->head;
    Bindings values;
    for (const auto* equations : {&head.definition, &head.rules}) {
        for (const Equation& equation : *equations) {
            if (equation.is_ordered || (equation.lemma != nullptr && !equation.lemma->is_given)) {
                continue;
            }
            values.clear();
            Ref fits = fit(equation.left, node, values);
            for (const Literal condition : equation.conditions) {
                if (fits != nullptr && fits->is(Kind::True)) {
                    fits = evaluate(condition.atom, values);
                    fits = fits != nullptr && fits->is_truth()
                               ? store_->truth(fits->is(Kind::True) == condition.holds)
                               : fits;
                }
            }
            if (fits == nullptr || !fits->is(Kind::False)) {
                return node->value = fits == nullptr        ? nullptr
                                     : fits->is(Kind::True) ? evaluate(equation.right, values)
                                                            : waiting(hole_in(fits));
            }
        }
    }
    const bool is_of_element =
        !node->arguments.empty() && node->at(0)->is(Kind::Other) && node->at(0)->is_ground;
    if (head.is_inert) {
        return node;
    }
    // Where no case of a definition applies any value will do, and no lemma can rest on which.
    const bool is_free = !head.definition.empty() || !head.is_constrained || is_of_element;
    return node->value = is_free ? unconstrained(node) : nullptr;
}

Ref Tester::unconstrained(Ref node) {
    if (!node->is_ground) {
        Refs holes;
        add_variables(node, holes);
        return waiting(holes[0]);
    }
    std::minstd_rand generator(node->hash);
    generator.discard(2);
    return random(node->type(), 2, generator);
}

Tester::Result Tester::test(const Clause& clause, std::size_t number, Bindings& values) {
    values.clear();
    for (const Ref variable : clause.variables) {
        values.add(variable, sample(variable, number));
    }
    // Chance would seldom meet an assumption such as `f(x) = C(y, z)`.
    for (const auto [atom, holds] : clause.literals) {
        const std::size_t side = atom->is(Kind::Equal) && atom->at(0)->has_call ? 1 : 0;
        if (holds && atom->is(Kind::Equal) && atom->at(side)->is(Kind::Constructor) &&
            !atom->at(side)->has_call) {
            Bindings forced;
            if (const Ref whole = value(atom->at(1 - side), values);
                whole != nullptr && match(atom->at(side), whole, forced)) {
                for (const auto& [variable, sampled] : values.pairs()) {
                    if (forced.find(variable) == nullptr) {
                        forced.add(variable, sampled);
                    }
                }
                values = std::move(forced);
            }
        }
    }
    Result result = Result::Fails;
    for (const auto [atom, holds] : clause.literals) {
        const Ref truth = value(atom, values);
        if (truth == store_->truth(!holds)) {
            return Result::Holds;
        }
        result = truth == nullptr ? Result::Unknown : result;
    }
    return result;
}

bool Tester::is_plausible(const Clause& clause) {
    constexpr std::size_t tests_of_an_equation = 72;
    constexpr std::size_t tests_of_a_literal = 160;
    constexpr std::size_t most_tests = 640;
    const auto [known, is_new] = plausible_.try_emplace(clause.key(*store_), false);
    if (!is_new || clause.literals.empty()) {
        return known->second;
    }
    const Literal first = clause.literals[0];
    const bool is_equation = clause.literals.size() == 1 && first.atom->is(Kind::Equal) &&
                             !first.holds && !first.atom->at(0)->is_formula();
    const std::size_t tests =
        is_equation ? tests_of_an_equation
                    : std::min(tests_of_a_literal * clause.literals.size(), most_tests);
    Bindings values;
    std::size_t unknown = 0;
    for (std::size_t number = 0; number < (clause.variables.empty() ? 1 : tests); ++number) {
        const Result result = test(clause, number, values);
        unknown += result == Result::Unknown ? 1 : 0;
        if (result == Result::Fails || unknown > 12 + number * 3 / 4) {
            return false;
        }
    }
    return plausible_[clause.key(*store_)] = true;
}

std::optional<Bindings> Tester::counterexample(const Clause& clause, std::size_t tests) {
    Bindings values;
    for (std::size_t number = 0; number < tests; ++number) {
        if (test(clause, number, values) == Result::Fails) {
            return values;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations::inductive
