#include "engine/semantics/interpreter/calculator.hpp"

#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using logic::DataOp;
using logic::Number;
using logic::Op;
using logic::Value;

/// Arithmetic on this many bits takes about as long as a simple assignment.
constexpr std::size_t bits_a_step = 256;

std::string quoted(logic::Term term) {
    return '`' + logic::to_string(term) + '`';
}

[[noreturn]] void abort_run(const std::string& why) {
    throw Stopped(Ending::Aborted, why);
}

/// Whether the operator goes through the items of its operands.
bool takes_linear_time(DataOp op, logic::Type last_operand) {
    switch (op) {
    case DataOp::In: return last_operand.is(logic::TypeKind::Array);
    case DataOp::Sequence:
    case DataOp::Head:
    case DataOp::Multiplicity:
    case DataOp::Size:
    case DataOp::Lookup:
    case DataOp::Construct:
    case DataOp::Field:
    case DataOp::Is: return false;
    default: return true;
    }
}

} // namespace

std::size_t position_in(const Value& array, const Number& index, logic::Term term) {
    const std::size_t length = array.size();
    const auto position = static_cast<std::size_t>(index.to_int64().value_or(-1));
    if (position >= length) {
        abort_run("the index " + index.to_string() + " of " + quoted(term) +
                  " is outside an array of length " + std::to_string(length));
    }
    return position;
}

Calculator::Calculator(logic::Valuation constants, std::uint64_t fuel)
    : names_(std::move(constants)), evaluator_(names_, {.fuel = fuel}), fuel_(fuel) {}

void Calculator::run_dry() {
    fuel_ = 0;
    throw Stopped(Ending::GivenUp, "out of fuel");
}

Value Calculator::value(const Expression& expression) {
    if (expression.term.type().is_numeric()) {
        return Value::of_number(number(expression));
    }
    if (expression.term.type().is(logic::TypeKind::Bool)) {
        return Value::of_bool(truth(expression));
    }
    Value spare;
    const Value& found = place(expression, spare);
    // Whoever changes the copy first pays for its items.
    spend(found.size() / 8);
    return found;
}

const Value& Calculator::place(const Expression& expression, Value& spare) {
    if (expression.kind == Expression::Kind::Load) {
        return (*cells_)[expression.slot].value;
    }
    if (expression.kind == Expression::Kind::Evaluated) {
        spare = evaluated(expression);
        return spare;
    }
    if (expression.term.is(Op::Data)) {
        spare = calculated(expression);
        return spare;
    }
    const std::vector<Expression>& operands = expression.operands;
    if (expression.term.is(Op::Ite)) {
        return place(operands[truth(operands[0]) ? 1 : 2], spare);
    }
    const Value& array = place(operands[0], spare);
    return array.items()[position_in(array, number(operands[1]), expression.term)];
}

Number Calculator::number(const Expression& expression) {
    if (expression.kind == Expression::Kind::Load) {
        return (*cells_)[expression.slot].value.number();
    }
    if (expression.kind == Expression::Kind::Literal) {
        return expression.literal.number();
    }
    if (expression.kind == Expression::Kind::Evaluated) {
        return evaluated(expression).number();
    }
    const std::vector<Expression>& operands = expression.operands;
    switch (expression.term.op()) {
    case Op::Ite: return number(operands[truth(operands[0]) ? 1 : 2]);
    case Op::Neg: return charged(-number(operands[0]));
    case Op::Abs: return charged(number(operands[0]).abs());
    case Op::Floor: return charged(number(operands[0]).floor());
    case Op::ToReal: return number(operands[0]);
    case Op::Data: return calculated(expression).number();
    case Op::Select: {
        Value spare;
        return place(expression, spare).number();
    }
    case Op::Length: {
        Value spare;
        return static_cast<std::int64_t>(place(operands[0], spare).size());
    }
    default: return arithmetic(expression);
    }
}

Number Calculator::arithmetic(const Expression& expression) {
    const Number left = charged(number(expression.operands[0]));
    const Number right = charged(number(expression.operands[1]));
    switch (expression.term.op()) {
    case Op::Add: return left + right;
    case Op::Sub: return left - right;
    case Op::Mul: return left * right;
    case Op::Min: return std::min(left, right);
    case Op::Max: return std::max(left, right);
    default: return charged(partial_arithmetic(expression, left, right));
    }
}

Number Calculator::partial_arithmetic(const Expression& expression, const Number& left,
                                      const Number& right) {
    if (expression.term.is(Op::Power)) {
        if (right.sign() < 0) {
            abort_run("the exponent of " + quoted(expression.term) + " is " + right.to_string());
        }
        return left.pow(right);
    }
    if (right.is_zero()) {
        abort_run("the divisor of " + quoted(expression.term) + " is 0");
    }
    if (expression.term.is(Op::Divide)) {
        return left / right;
    }
    return expression.term.is(Op::Div) ? left.div(right) : left.mod(right);
}

Number Calculator::charged(Number result) {
    if (!result.to_int64()) {
        spend(1 + result.bits() / bits_a_step * (result.is_integer() ? 1 : 16));
    }
    return result;
}

bool Calculator::truth(const Expression& expression) {
    if (expression.kind == Expression::Kind::Literal) {
        return expression.literal.truth();
    }
    if (expression.kind != Expression::Kind::Operator || expression.term.is(Op::Select) ||
        expression.term.is(Op::Data)) {
        Value spare;
        return place(expression, spare).truth();
    }
    const std::vector<Expression>& operands = expression.operands;
    switch (expression.term.op()) {
    case Op::Not: return !truth(operands[0]);
    case Op::And: return truth(operands[0]) && truth(operands[1]);
    case Op::Or: return truth(operands[0]) || truth(operands[1]);
    case Op::Implies: return !truth(operands[0]) || truth(operands[1]);
    case Op::Ite: return truth(operands[truth(operands[0]) ? 1 : 2]);
    default: return relation(expression);
    }
}

bool Calculator::relation(const Expression& expression) {
    const std::vector<Expression>& operands = expression.operands;
    if (!operands[0].term.type().is_numeric()) {
        const Value left = value(operands[0]);
        return (left == value(operands[1])) != expression.term.is(Op::Ne);
    }
    const Number left = charged(number(operands[0]));
    const std::strong_ordering order = left <=> number(operands[1]);
    switch (expression.term.op()) {
    case Op::Eq: return std::is_eq(order);
    case Op::Ne: return std::is_neq(order);
    case Op::Lt: return std::is_lt(order);
    case Op::Le: return std::is_lteq(order);
    case Op::Gt: return std::is_gt(order);
    default: return std::is_gteq(order);
    }
}

Value Calculator::calculated(const Expression& expression) {
    const logic::Term term = expression.term;
    const DataOp op = logic::data_operator_of(term).value();
    const auto shared = [&](const Expression& operand) {
        Value spare;
        const logic::Type type = operand.term.type();
        return type.is_scalar() ? value(operand) : place(operand, spare);
    };
    if (op == DataOp::In && logic::is(term[1], DataOp::Keys)) {
        const Value key = shared(expression.operands[0]);
        return Value::of_bool(shared(expression.operands[1].operands[0]).find(key) != nullptr);
    }
    if (op == DataOp::Size && logic::is(term[0], DataOp::Keys)) {
        const std::size_t keys = shared(expression.operands[0].operands[0]).size();
        return Value::of_number(static_cast<std::int64_t>(keys));
    }
    std::vector<Value> operands;
    std::size_t items = 0;
    for (const Expression& operand : expression.operands) {
        operands.push_back(shared(operand));
        items += operands.back().size();
    }
    if (items > 0 && takes_linear_time(op, term.children().back().type())) {
        spend(items / 8);
    }
    std::optional<Value> result = logic::row_of(op).calculate(term, operands);
    if (!result) {
        abort_run(quoted(term) + " has no value");
    }
    return std::move(*result);
}

Value Calculator::evaluated(const Expression& expression) {
    for (const Expression& name : expression.operands) {
        names_[name.term] = (*cells_)[name.slot].value;
    }
    // The evaluator forgives an undefined operand that does not matter; code does not.
    for (const Duty& duty : expression.duties) {
        const std::optional<Value> met = evaluate(duty.formula);
        if (met && !met->truth()) {
            abort_run("in " + quoted(expression.term) + " it is not so that " +
                      std::string(duty.kind));
        }
    }
    std::optional<Value> result = evaluate(expression.term);
    for (const Expression& name : expression.operands) {
        // An array that is still shared would be copied by the next store.
        if (name.term.is(Op::Variable)) {
            names_[name.term] = Value();
        }
    }
    if (result) {
        return std::move(*result);
    }
    if (evaluator_.stuck() == logic::Stuck::Unspecified) {
        abort_run(quoted(expression.term) + " has no value");
    }
    throw Stopped(Ending::GivenUp, quoted(expression.term) + " cannot be evaluated");
}

std::optional<Value> Calculator::evaluate(logic::Term term) {
    std::optional<Value> result = evaluator_.evaluate(term);
    if (!result && evaluator_.stuck() == logic::Stuck::OutOfFuel) {
        throw Stopped(Ending::GivenUp, quoted(term) + " takes too long, or recurses too deeply");
    }
    spend(evaluator_.spent());
    return result;
}

void Calculator::check(const Value& value, const Target& target) {
    if (target.is_appended_to && !admits(value, target.constraint)) {
        const bool is_set = value.kind() == logic::ValueKind::Set;
        abort_run(quoted(target.term) + (is_set ? " would include " : " would end with ") +
                  value.to_string() + ", which is not in " +
                  logic::to_string(target.constraint.domain));
    } else if (!target.is_appended_to) {
        check(value, target.constraint, target.term);
    }
}

void Calculator::check(const Value& value, const Constraint& constraint, logic::Term term) {
    if (!admits(value, constraint)) {
        abort_run(quoted(term) + " would be " + value.to_string() + ", which is not in " +
                  logic::to_string(constraint.domain));
    }
}

bool Calculator::admits(const Value& value, const Constraint& constraint) {
    if (constraint.membership.is(Op::True)) {
        return meets(value, constraint, 0);
    }
    for (const Expression& name : constraint.names) {
        names_[name.term] = (*cells_)[name.slot].value;
    }
    names_[constraint.subject] = value;
    const std::optional<Value> is_member = evaluate(constraint.membership);
    names_[constraint.subject] = Value();
    if (!is_member) {
        throw Stopped(Ending::GivenUp, "it cannot be told whether " + value.to_string() +
                                           " is in " + logic::to_string(constraint.domain));
    }
    return is_member->truth();
}

bool Calculator::meets(const Value& value, const Constraint& constraint, std::size_t level) {
    if (level == constraint.lengths.size()) {
        return !constraint.is_natural || value.number().sign() >= 0;
    }
    const std::optional<Expression>& length = constraint.lengths[level];
    const Number size = static_cast<std::int64_t>(value.items().size());
    if (length && std::max(number(*length), Number(0)) != size) {
        return false;
    }
    if (level + 1 == constraint.lengths.size() && !constraint.is_natural) {
        return true;
    }
    return std::all_of(value.items().begin(), value.items().end(),
                       [&](const Value& item) { return meets(item, constraint, level + 1); });
}

logic::Domain Calculator::measured(const Constraint& constraint) {
    logic::Domain domain = constraint.domain;
    if (!is_plain(domain)) {
        logic::Substitution known;
        for (const Expression& name : constraint.names) {
            names_[name.term] = (*cells_)[name.slot].value;
            if (const auto literal = logic::literal_of(names_[name.term], name.term.type())) {
                known.emplace(name.term, *literal);
            }
        }
        return domain.with_terms([&](logic::Term term) {
            const auto length = term.type().is_numeric() ? evaluate(term) : std::nullopt;
            return length ? logic::numeral(std::max(length->number(), Number(0)))
                          : logic::substitute(term, known);
        });
    }
    for (std::size_t level = 0; level < constraint.lengths.size(); ++level) {
        domain = logic::Domain(domain.element());
    }
    for (std::size_t level = constraint.lengths.size(); level-- > 0;) {
        std::optional<logic::Term> length;
        if (constraint.lengths[level]) {
            length = logic::numeral(std::max(number(*constraint.lengths[level]), Number(0)));
        }
        domain = logic::Domain::array(domain, length);
    }
    return domain;
}

} // namespace uriel::engine::semantics
