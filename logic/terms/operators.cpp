// The typing rules of the plain operators.
#include "logic/data/operators.hpp"

#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/term_table.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace uriel::logic {
namespace {

std::string_view spelling(Op op) {
    return row_of(op).spellings.ascii;
}

void require(bool holds, Op op, const char* wanted, Term operand) {
    if (!holds) {
        throw TypeError(
            fmt::format("`{}` takes {}, not {}", spelling(op), wanted, operand.type().to_string()));
    }
}

void require_all(Op op, std::span<const Term> operands, Type wanted) {
    for (const Term operand : operands) {
        if (operand.type() != wanted) {
            require(false, op, wanted.to_string().c_str(), operand);
        }
    }
}

void require_numbers(Op op, std::span<const Term> operands) {
    for (const Term operand : operands) {
        require(operand.type().is_numeric(), op, "numbers", operand);
    }
}

Term without_conversion(Term term) {
    return term.is(Op::ToReal) ? term[0] : term;
}

/// Brings the operands to one type, which is an integer type wherever it can be.
void unify(Op op, std::span<Term> operands) {
    const auto needs_inference = [](Term operand) {
        const Type type = operand.type();
        return type.has_unknown() ||
               (!type.is_scalar() && !type.is(TypeKind::Bag) && holds_reals(type));
    };
    if (std::ranges::any_of(operands, needs_inference)) {
        TypeSubstitution found;
        try {
            std::ranges::copy(infer(std::vector(operands.size(), operands[0].type().has_unknown()
                                                                     ? operands[0].type()
                                                                     : Type::unknown()),
                                    operands, found),
                              operands.begin());
        } catch (const TypeError&) { // it is said below
        }
    }
    Type common = without_conversion(operands[0]).type();
    bool only_empty_bags = true;
    for (Term& operand : operands) {
        operand = without_conversion(operand);
        const Type type = operand.type();
        if (operand.is(Op::BagLiteral) && operand.children().empty()) {
            continue;
        }
        if (only_empty_bags || type == Type::real() ||
            (type.is(TypeKind::Bag) && type.element() == Type::real())) {
            common = type;
        }
        only_empty_bags = false;
    }
    for (Term& operand : operands) {
        try {
            operand = coerce(operand, common);
        } catch (const TypeError&) {
            throw TypeError(fmt::format("`{}` takes values of one type, not {} and {}",
                                        spelling(op), common.to_string(),
                                        operand.type().to_string()));
        }
    }
}

/// An operator whose result has the type of the operands from `first` up to `last`.
Term uniform(Op op, std::span<Term> operands, std::size_t first, std::size_t last) {
    const auto alike = operands.subspan(first, last - first);
    const bool real = std::any_of(alike.begin(), alike.end(),
                                  [](Term operand) { return operand.type() == Type::real(); });
    unify(op, alike);
    const Term result = op == Op::Neg && operands[0].is(Op::Numeral)
                            ? numeral(-operands[0].number())
                            : TermTable::intern(op, alike[0].type(), operands);
    return real ? coerce(result, Type::real()) : result;
}

Term array_operator(Op op, std::span<Term> operands) {
    require(operands[0].type().is(TypeKind::Array), op, "an array", operands[0]);
    if (op == Op::Length) {
        return TermTable::intern(op, Type::integer(), operands);
    }
    require(operands[1].type() == Type::integer(), op, "an integer index", operands[1]);
    const Type element = operands[0].type().element();
    if (op == Op::Select) {
        return TermTable::intern(op, element, operands);
    }
    operands[2] = coerce(operands[2], element);
    operands[0] = coerce(operands[0], Type::array(operands[2].type()));
    return TermTable::intern(op, operands[0].type(), operands);
}

Term bag_literal(std::span<const Term> given) {
    Terms items(given.begin(), given.end());
    if (items.empty()) {
        return TermTable::intern(Op::BagLiteral, Type::bag(Type::integer()));
    }
    const bool real = std::any_of(items.begin(), items.end(),
                                  [](Term item) { return item.type() == Type::real(); });
    unify(Op::BagLiteral, items);
    for (Term& item : items) {
        item = real ? coerce(item, Type::real()) : item;
    }
    return TermTable::intern(Op::BagLiteral, Type::bag(items[0].type()), items);
}

Term power(std::span<Term> operands) {
    require_numbers(Op::Power, operands.first(1));
    require(operands[1].type() == Type::integer(), Op::Power, "an integer exponent", operands[1]);
    // The power of a real is an unspecified real where the exponent is negative. Its base stays
    // real as `base / 1`, which unlike `ToReal` can be printed.
    if (operands[0].is(Op::ToReal) &&
        !(operands[1].is(Op::Numeral) && operands[1].number().sign() >= 0)) {
        operands[0] = make(Op::Divide, {operands[0], numeral(1)});
    }
    return uniform(Op::Power, operands, 0, 1);
}

Term typed(Op op, Typing typing, std::span<Term> operands) {
    switch (typing) {
    case Typing::Truths:
        require_all(op, operands, Type::boolean());
        return TermTable::intern(op, Type::boolean(), operands);
    case Typing::Choice:
        require_all(op, operands.first(1), Type::boolean());
        return uniform(op, operands, 1, 3);
    case Typing::Comparison: require_numbers(op, operands); [[fallthrough]];
    case Typing::Alike:
        unify(op, operands);
        return TermTable::intern(op, Type::boolean(), operands);
    case Typing::Numbers:
        require_numbers(op, operands);
        return uniform(op, operands, 0, operands.size());
    case Typing::Integers:
        require_all(op, operands, Type::integer());
        return TermTable::intern(op, Type::integer(), operands);
    case Typing::Reals:
    case Typing::Rounding:
        require_numbers(op, operands);
        for (Term& operand : operands) {
            operand = coerce(operand, Type::real());
        }
        return TermTable::intern(op, typing == Typing::Rounding ? Type::integer() : Type::real(),
                                 operands);
    case Typing::Power: return power(operands);
    case Typing::Conversion: return coerce(operands[0], Type::real());
    case Typing::Element:
    case Typing::Update:
    case Typing::Length: return array_operator(op, operands);
    case Typing::Bag: return bag_literal(operands);
    case Typing::Pairing:
        return TermTable::intern(op, Type::pair(operands[0].type(), operands[1].type()), operands);
    case Typing::Projection:
        require(operands[0].type().is(TypeKind::Pair), op, "a pair", operands[0]);
        return TermTable::intern(op, operands[0].type().parts()[op == Op::First ? 0 : 1], operands);
    case Typing::Hint:
        if (operands.empty()) {
            throw TypeError("a trigger needs a formula");
        }
        require_all(op, operands.first(1), Type::boolean());
        return TermTable::intern(op, Type::boolean(), operands);
    case Typing::OwnBuilder: break;
    }
    throw std::logic_error("`make` was given an operator that has a builder of its own");
}

} // namespace

Term make(Op op, std::span<const Term> operands) {
    const OperatorRow& row = row_of(op);
    if (row.arity == OperatorRow::any_arity || row.typing == Typing::OwnBuilder) {
        Terms all(operands.begin(), operands.end());
        return typed(op, row.typing, all);
    }
    if (std::ssize(operands) != row.arity) {
        throw TypeError(fmt::format("`{}` takes {} operand{}, not {}", spelling(op), row.arity,
                                    row.arity == 1 ? "" : "s", operands.size()));
    }
    std::array<Term, 3> copy{operands[0], operands[0], operands[0]};
    std::copy(operands.begin(), operands.end(), copy.begin());
    return typed(op, row.typing, std::span(copy).first(operands.size()));
}

Term make(Op op, std::initializer_list<Term> operands) {
    return make(op, std::span(operands.begin(), operands.size()));
}

Term coerce(Term term, Type wanted) {
    if (term.type() == wanted) {
        return term;
    }
    if (term.type() == Type::integer() && wanted == Type::real()) {
        return TermTable::intern(Op::ToReal, wanted, std::span(&term, 1));
    }
    if (TypeSubstitution found;
        (wanted.has_unknown() || term.type().has_unknown()) && unify(term.type(), wanted, found)) {
        return substitute_types(term, found);
    }
    // Whatever is written out can have its integers made reals.
    if (wanted.kind() == term.type().kind()) {
        if (term.is(Op::BagOf) || term.is(Op::SeqOf) || term.is(Op::FiniteSetOf)) {
            return binder(term.op(), term.bindings(), term.range(),
                          coerce(term.body(), wanted.element()));
        }
        if (term.is(Op::Pair)) {
            return make(Op::Pair,
                        {coerce(term[0], wanted.parts()[0]), coerce(term[1], wanted.parts()[1])});
        }
        if (holds_reals(wanted) && (is(term, DataOp::Sequence) || is(term, DataOp::Set) ||
                                    is(term, DataOp::Map) || is(term, DataOp::Construct))) {
            return remake_data(term.index(), term.children(), wanted, term.name());
        }
    }
    if (wanted.is(TypeKind::Bag) && term.is(Op::BagLiteral)) {
        Terms items;
        for (const Term item : term.children()) {
            items.push_back(coerce(item, wanted.element()));
        }
        return TermTable::intern(Op::BagLiteral, wanted, items);
    }
    throw TypeError(
        fmt::format("expected {}, not {}", wanted.to_string(), term.type().to_string()));
}

} // namespace uriel::logic
