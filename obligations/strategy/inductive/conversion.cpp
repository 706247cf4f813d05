// Between the logic's terms and the search's.
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/kernel/ground_branch.hpp"
#include "obligations/strategy/inductive/nodes.hpp"

namespace uriel::obligations::inductive {

using logic::DataOp;
using logic::Op;

Head* Store::head_like(Term term, Kind kind) {
    const Term prototype =
        logic::map_children(term, [](Term child) { return logic::bound(0, child.type()); });
    Head*& head = by_prototype_[prototype];
    if (head == nullptr) {
        head = new_head({kind, term.type(), prototype});
        for (const Term child : term.children()) {
            head->arguments.push_back(child.type());
        }
        if (kind == Kind::Call) {
            calls_.push_back(head);
        }
    }
    return head;
}

Head* Store::quotient() {
    return head_like(logic::make(Op::Div, {logic::numeral(1), logic::numeral(1)}), Kind::Other);
}

Ref Store::from_term(Term term, const std::unordered_map<Term, Ref>& variables) {
    constexpr std::uint32_t largest_term = 20'000;
    if (term.size() > largest_term) {
        throw NotFirstOrder{};
    }
    std::unordered_map<Term, Ref> known = variables;
    return convert(term, known);
}

Ref Store::convert(Term term, std::unordered_map<Term, Ref>& known) {
    if (const auto found = known.find(term); found != known.end()) {
        return found->second;
    }
    if (term.is_binder()) {
        throw NotFirstOrder{};
    }
    Refs operands;
    for (const Term child : term.children()) {
        operands.push_back(convert(child, known));
    }
    return known[term] = convert_operator(term, operands);
}

/// With numerals gathered, so that `1 + (1 + x)` is a pattern.
Ref Store::offset(Ref number, const Number& amount) {
    if (number->is(Kind::Numeral)) {
        return numeral(number->head->number + amount);
    }
    return is_offset(number) ? offset(number->at(0), number->at(1)->head->number + amount)
                             : add(number, numeral(amount));
}

Ref Store::convert_operator(Term term, const Refs& operands) {
    const Ref a = operands.empty() ? nullptr : operands.front();
    const Ref b = operands.empty() ? nullptr : operands.back();
    switch (term.op()) {
    case Op::True:
    case Op::False: return truth(term.is(Op::True));
    case Op::Not: return negation(a);
    case Op::And: return ite(a, b, false_);
    case Op::Or: return ite(a, true_, b);
    case Op::Implies: return ite(a, b, true_);
    case Op::Ite: return ite(a, operands[1], b);
    case Op::Iff:
    case Op::Eq: return equal(a, b);
    case Op::Ne: return negation(equal(a, b));
    case Op::Trigger: return a;
    default: break;
    }
    if (term.is(Op::Numeral) && term.type() == Type::integer()) {
        return numeral(term.number());
    }
    switch (a != nullptr && a->is_integer() && b->is_integer() ? term.op() : Op::True) {
    case Op::Le: return at_most(a, b);
    case Op::Ge: return at_most(b, a);
    case Op::Lt: return less(a, b);
    case Op::Gt: return less(b, a);
    case Op::Add:
        return a->is(Kind::Numeral)   ? offset(b, a->head->number)
               : b->is(Kind::Numeral) ? offset(a, b->head->number)
                                      : add(a, b);
    case Op::Sub: return b->is(Kind::Numeral) ? offset(a, -b->head->number) : subtract(a, b);
    case Op::Neg: return multiply(numeral(-1), a);
    case Op::Mul: return multiply(a, b);
    case Op::Min: return ite(at_most(a, b), a, b);
    case Op::Max: return ite(at_most(a, b), b, a);
    case Op::Abs: return ite(non_negative(a), a, multiply(numeral(-1), a));
    default: break;
    }
    if (is(term, DataOp::Construct)) {
        return make(
            shape(term.type()).constructors[*term.type().datatype().constructor_named(term.name())],
            operands);
    }
    if (is(term, DataOp::Is)) {
        return make(shape(a->type())
                        .constructors[*a->type().datatype().constructor_named(term.name())]
                        ->tester,
                    operands);
    }
    if (is(term, DataOp::Field)) {
        const auto [constructor, field] = *a->type().datatype().field_named(term.name());
        return make(shape(a->type()).constructors[constructor]->selectors[field], operands);
    }
    const bool is_call = term.is(Op::Apply) || term.is(Op::Symbol) || term.is_name();
    return make(head_like(term, is_call ? Kind::Call : Kind::Other), operands);
}

/// The summands that have this sign, without it.
Term Store::sum_to_term(Ref sum, int sign, std::unordered_map<Ref, Term>& known) {
    const Term nothing = logic::numeral(0);
    if (sum->is(Kind::Add)) {
        const Term left = sum_to_term(sum->at(0), sign, known);
        const Term right = sum_to_term(sum->at(1), sign, known);
        return left == nothing ? right : right == nothing ? left : logic::plus(left, right);
    }
    const bool is_scaled = sum->is(Kind::Mul) && sum->at(0)->is(Kind::Numeral);
    const Number factor = sum->is(Kind::Numeral) ? sum->head->number
                          : is_scaled            ? sum->at(0)->head->number
                                                 : 1;
    if (factor.sign() != sign || sum->is(Kind::Numeral)) {
        return factor.sign() == sign ? logic::numeral(factor.abs()) : nothing;
    }
    const Term rest = to_term(is_scaled ? sum->at(1) : sum, known);
    return factor.abs() == 1 ? rest : logic::times(logic::numeral(factor.abs()), rest);
}

Term Store::to_term(Ref node, std::unordered_map<Ref, Term>& known) {
    if (const auto found = known.find(node); found != known.end()) {
        return found->second;
    }
    const auto part = [&](std::size_t position) { return to_term(node->at(position), known); };
    const auto compared = [&](Op op, Ref sum) {
        return logic::make(op, {sum_to_term(sum, op == Op::Eq ? 1 : -1, known),
                                sum_to_term(sum, op == Op::Eq ? -1 : 1, known)});
    };
    const auto build = [&]() -> Term {
        switch (node->kind()) {
        case Kind::Numeral: return logic::numeral(node->head->number);
        case Kind::Variable: // one that nothing speaks of may have any value
            return node->head->meaning != nullptr
                       ? to_term(node->head->meaning, known)
                       : logic::variable("any " + std::to_string(node->id), node->type());
        case Kind::Ite:
            if (node->at(1) == false_ && node->at(2) == true_) {
                return logic::negation(part(0));
            }
            return node->at(2) == false_  ? logic::make(Op::And, {part(0), part(1)})
                   : node->at(1) == true_ ? logic::make(Op::Or, {part(0), part(2)})
                                          : logic::ite(part(0), part(1), part(2));
        case Kind::Equal:
            return node->at(1) == numeral(0)   ? compared(Op::Eq, node->at(0))
                   : node->at(0)->is_formula() ? logic::iff(part(0), part(1))
                                               : logic::equal(part(0), part(1));
        case Kind::NonNegative: return compared(Op::Le, node->at(0));
        case Kind::Add: {
            const Term taken = sum_to_term(node, -1, known);
            return taken == logic::numeral(0) ? sum_to_term(node, 1, known)
                                              : logic::minus(sum_to_term(node, 1, known), taken);
        }
        case Kind::Mul: return logic::times(part(0), part(1));
        case Kind::Size: return kernel::size_of(part(0));
        default: break;
        }
        Terms operands;
        while (operands.size() < node->arguments.size()) {
            operands.push_back(part(operands.size()));
        }
        if (node->is(Kind::Constructor)) {
            return logic::construct(node->type(),
                                    node->type().datatype().constructors[node->head->position].name,
                                    operands);
        }
        return operands.empty() ? node->head->prototype
                                : logic::rebuild(node->head->prototype, operands);
    };
    const Term term = build();
    return known[node] = term;
}

} // namespace uriel::obligations::inductive
