// Connectives, comparisons and arithmetic.
#include "codegen/lowering/expressions.hpp"

#include "engine/semantics/testing/judge.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::DataOp;
using logic::Op;
using logic::Term;

namespace {

Operation operation_of(Op op) {
    using enum Operation;
    static const std::map<Op, Operation> table{
        {Op::Eq, Equal},     {Op::Iff, Equal},    {Op::Ne, Unequal},  {Op::Lt, Less},
        {Op::Le, AtMost},    {Op::Gt, Greater},   {Op::Ge, AtLeast},  {Op::Add, Add},
        {Op::Sub, Subtract}, {Op::Mul, Multiply}, {Op::Neg, Negate},  {Op::Divide, Divide},
        {Op::Div, Div},      {Op::Mod, Mod},      {Op::Power, Power}, {Op::Min, Min},
        {Op::Max, Max},      {Op::Abs, Abs}};
    return table.at(op);
}

Op opposite_of(Op relation) {
    static const std::map<Op, Op> table{{Op::Eq, Op::Ne}, {Op::Ne, Op::Eq}, {Op::Lt, Op::Ge},
                                        {Op::Ge, Op::Lt}, {Op::Gt, Op::Le}, {Op::Le, Op::Gt}};
    return table.at(relation);
}

/// The relation's value, where the ranges leave it only one.
std::optional<bool> decided(Op op, const Range& a, const Range& b) {
    const Range gap = range_of(Op::Sub, a, b);
    const auto always = [&](Op relation) {
        switch (relation) {
        case Op::Lt: return Range{{}, -1}.contains(gap);
        case Op::Le: return Range{{}, 0}.contains(gap);
        case Op::Gt: return Range{1, {}}.contains(gap);
        case Op::Ge: return Range{0, {}}.contains(gap);
        case Op::Eq: return gap == Range::point(0);
        default: return Range{{}, -1}.contains(gap) || Range{1, {}}.contains(gap);
        }
    };
    return always(op)                ? std::optional(true)
           : always(opposite_of(op)) ? std::optional(false)
                                     : std::nullopt;
}

/// What a compiler sees of an operand, and would warn of.
Range evident_range(const Expression& operand) {
    return operand.is(Operation::Numeral) ? operand.shape.range : operand.shape.width.range();
}

/// A width for the operands and the result. What is unbounded already is cheapest left so.
Width width_for(std::span<const Expression> operands, const Range& result) {
    Range all = result;
    for (const Expression& operand : operands) {
        if (operand.shape.width.is_big()) {
            return {};
        }
        all = hull(all, operand.shape.range);
    }
    const Width least = Width::holding(all);
    for (const Expression& operand : operands) {
        const Width own = operand.shape.width;
        if (own.bits == 64 && least.is_word() && own.range().contains(all)) {
            return own;
        }
    }
    return least;
}

} // namespace

Term TermLowering::unique(Term like) {
    std::string spelling = like.name();
    while (!spellings_.insert(spelling).second) {
        spelling += '\'';
    }
    return logic::variable(spelling, like.type());
}

Variable* TermLowering::define(Term name, std::string spelling, Shape shape) {
    spellings_.insert(name.name());
    shape = with_integers(std::move(shape), [](Shape integer) {
        integer.is_literal = false;
        return integer;
    });
    return variables_[name] = &context_.unit.variables.emplace_back(std::move(spelling),
                                                                    std::move(shape), routine_);
}

Variable* TermLowering::find(Term name) const {
    const auto found = variables_.find(name);
    return found != variables_.end() ? found->second : nullptr;
}

Expression TermLowering::lower(Term term, const Range& known) {
    Expression made = by_operator(term, known);
    if (!made.shape.is(Shape::Kind::Int) || made.is(Operation::Numeral)) {
        return made;
    }
    // The prover sees no declared type of a part, a size or a call. It is evaluated, so it has one.
    if (!term.is_name() && !term.is(logic::Family::Ring) && !term.is(logic::Family::Arithmetic) &&
        !term.is(Op::Ite)) {
        knowledge_.assume(made.shape.range.contains(term));
    }
    made.shape.range = meet(made.shape.range, known);
    return made;
}

Expression TermLowering::lower_as(Term term, const Shape& shape) {
    return convert(lower(term, shape.is(Shape::Kind::Int) ? shape.width.range() : Range()), shape);
}

Expression TermLowering::index(Term term) {
    Expression position = lower(term, sizes());
    const bool is_usable =
        position.shape.width.is_word() && position.shape.width != Width{64, false};
    return is_usable ? position : convert(std::move(position), context_.shapes.size());
}

Expression TermLowering::by_operator(Term term, const Range& known) {
    if (term.is_binder()) {
        return fold(term);
    }
    if (term.is_relation()) {
        return relation(term.op(), term[0], term[1]);
    }
    const bool is_real = term.type().is(logic::TypeKind::Real);
    switch (term.op()) {
    case Op::True:
    case Op::False: return Expression::truth(term.is(Op::True));
    case Op::Numeral:
        return is_real ? Expression{Operation::Numeral, {Shape::Kind::Real}, {}, term.number()}
                       : context_.shapes.numeral(term.number());
    case Op::Constant:
    case Op::Variable:
        if (Variable* variable = find(term)) {
            return Expression::of(variable);
        }
        throw CannotCompile("`" + term.name() + "` has no value when the code runs");
    case Op::Not: return negated(lower(term[0]));
    case Op::And:
    case Op::Or:
    case Op::Implies: return connective(term);
    case Op::Iff: return relation(Op::Eq, term[0], term[1]);
    case Op::Ite: return conditional(term, known);
    case Op::Trigger: return lower(term[0]);
    case Op::Apply: return application(term);
    case Op::ToReal: {
        Expression whole = lower(term[0]);
        return whole.is(Operation::Numeral)
                   ? Expression{Operation::Numeral, {Shape::Kind::Real}, {}, whole.number}
                   : Expression{Operation::Convert, {Shape::Kind::Real}, {std::move(whole)}};
    }
    case Op::Floor:
        return term[0].type().is(logic::TypeKind::Real)
                   ? Expression{Operation::Floor, {Shape::Kind::Int}, {lower(term[0])}}
                   : lower(term[0]);
    default: break;
    }
    if (term.is(logic::Family::Ring) || term.is(logic::Family::Arithmetic)) {
        return is_real ? real_arithmetic(term) : integer_arithmetic(term, known);
    }
    return data(term);
}

Expression TermLowering::under(Term condition, Term term, const Range& known) {
    const Knowledge::Under guard(knowledge_, condition);
    return lower(term, known);
}

Expression TermLowering::connective(Term term) {
    const bool is_and = term.is(Op::And);
    Expression left = term.is(Op::Implies) ? negated(lower(term[0])) : lower(term[0]);
    const auto is_unit = [&](const Expression& side) { return side.number.is_zero() != is_and; };
    if (left.is(Operation::Truth)) {
        return is_unit(left) ? lower(term[1]) : left;
    }
    Expression right = under(term.is(Op::Or) ? logic::negation(term[0]) : term[0], term[1]);
    if (right.is(Operation::Truth)) {
        return is_unit(right) ? left : right;
    }
    return {is_and ? Operation::And : Operation::Or, {}, {std::move(left), std::move(right)}};
}

Expression TermLowering::relation(Op op, Term left, Term right) {
    if (left == right) {
        return Expression::truth(*decided(op, Range::point(0), Range::point(0)));
    }
    if (logic::is(left, DataOp::Code) && logic::is(right, DataOp::Code)) {
        return relation(op, left[0], right[0]);
    }
    Expressions sides;
    sides.push_back(lower(left));
    sides.push_back(lower(right));
    Shape common = join(sides[0].shape, sides[1].shape);
    if (common.is(Shape::Kind::Int)) {
        if (const auto value = decided(op, evident_range(sides[0]), evident_range(sides[1]))) {
            return Expression::truth(*value);
        }
        common.width = width_for(sides, common.range);
    }
    for (const int side : {0, 1}) {
        const bool is_nothing =
            sides[side].is(Operation::Collection) && sides[side].operands.empty();
        if (is_nothing || sides[side].is(Operation::Truth)) {
            const bool is_plain = (op == Op::Eq) == (is_nothing || !sides[side].number.is_zero());
            Expression other = std::move(sides[1 - side]);
            other = is_nothing ? Expression{Operation::IsEmpty, {}, {std::move(other)}}
                               : std::move(other);
            return is_plain ? other : negated(std::move(other));
        }
    }
    for (Expression& side : sides) {
        side = convert(std::move(side), common);
    }
    if (is_same(sides[0], sides[1])) {
        return relation(op, left, left);
    }
    return {operation_of(op), {}, std::move(sides)};
}

Expression TermLowering::conditional(Term term, const Range& known) {
    Expression test = lower(term[0]);
    if (test.is(Operation::Truth)) {
        return lower(term[test.number.is_zero() ? 2 : 1], known);
    }
    Expression then = under(term[0], term[1], known);
    Expression otherwise = under(logic::negation(term[0]), term[2], known);
    const Shape shape = join(then.shape, otherwise.shape);
    return {
        Operation::Conditional,
        shape,
        {std::move(test), convert(std::move(then), shape), convert(std::move(otherwise), shape)}};
}

Expression TermLowering::real_arithmetic(Term term) {
    Expression made{operation_of(term.op()), {Shape::Kind::Real}};
    for (const Term operand : term.children()) {
        made.operands.push_back(lower(operand));
    }
    return made;
}

bool TermLowering::is_natural(Term term, const Expression& lowered) {
    return lowered.shape.range.is_natural() ||
           (!lowered.is(Operation::Numeral) && knowledge_.proves(Range{0, {}}.contains(term)));
}

Expression TermLowering::integer_arithmetic(Term term, const Range& known) {
    const Op op = term.op();
    Expression made{operation_of(op)};
    Expressions& operands = made.operands;
    logic::Terms numerals;
    for (const Term operand : term.children()) {
        operands.push_back(lower(operand));
        if (operands.back().is(Operation::Numeral)) {
            numerals.push_back(logic::numeral(operands.back().number));
        }
    }
    const Range first = operands.front().shape.range;
    const Range last = operands.back().shape.range;
    if (numerals.size() == operands.size() && range_of(op, first, last).is_bounded()) {
        // It is undefined only in dead code.
        const auto value = engine::semantics::value_of(logic::make(op, numerals), {});
        return context_.shapes.numeral(value ? value->number() : 0);
    }
    if (op == Op::Min || op == Op::Max) {
        for (const Op order : {Op::Le, Op::Ge}) {
            if (decided(order, first, last) == true) {
                return std::move(operands[(order == Op::Le) == (op == Op::Min) ? 0 : 1]);
            }
        }
    } else if (op == Op::Abs && first.is_natural()) {
        return std::move(operands[0]);
    } else if ((op == Op::Div || op == Op::Mod) && last != Range::point(0)) {
        // Rounding down is Euclidean for a positive divisor, and towards 0 for a natural dividend.
        const std::size_t side = context_.dialect.division_floors ? 1 : 0;
        if (is_natural(term[side], operands[side])) {
            operands[side].shape.range = meet(operands[side].shape.range, {0, {}});
            made.operation = op == Op::Div ? Operation::Quotient : Operation::Remainder;
        }
    }
    // An exponent keeps its own width, and no partial product is larger than the power.
    const std::span<Expression> alike(operands.data(), op == Op::Power ? 1 : operands.size());
    Range range = meet(range_of(op, operands[0].shape.range, operands.back().shape.range), known);
    const auto fits_word = [](const Expression& operand) {
        return !operand.shape.width.is_big() && word.range().contains(operand.shape.range);
    };
    if (!width_for(alike, range).is_word() && std::ranges::all_of(alike, fits_word) &&
        knowledge_.proves(word.range().contains(term))) {
        range = meet(range, word.range());
    }
    made.shape = Shape::integer(width_for(alike, range), range);
    for (Expression& operand : alike) {
        operand = convert(std::move(operand), made.shape);
    }
    return made;
}

} // namespace uriel::codegen
