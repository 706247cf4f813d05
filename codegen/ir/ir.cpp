#include "codegen/ir/ir.hpp"

#include <algorithm>
#include <set>

namespace uriel::codegen {
namespace {

void add_callees(const Routine& routine, std::set<Routine*>& seen, std::vector<Routine*>& found) {
    const auto note = [&](const auto& node) {
        if (node.routine != nullptr && seen.insert(node.routine).second) {
            add_callees(*node.routine, seen, found);
            found.push_back(node.routine);
        }
    };
    each_expression_in(routine.body, note);
    each_statement(routine.body, note);
}

void add_type_parameters(const Routine& routine, std::set<const Routine*>& seen,
                         std::vector<Shape>& found) {
    if (!seen.insert(&routine).second) {
        return;
    }
    const auto note = [&](const Shape& shape) {
        if (shape.is(Shape::Kind::Opaque) &&
            !std::ranges::contains(found, shape.name, &Shape::name)) {
            found.push_back(shape);
        }
    };
    each_shape(routine, note);
    each_expression_in(routine.body, [&](const Expression& each) {
        if (each.routine != nullptr) {
            add_type_parameters(*each.routine, seen, found);
        }
    });
    // An object's shape has the parameters of its class.
    each_statement(routine.body, [&](const Statement& call) {
        if (call.routine == nullptr ||
            (call.routine->member_of != nullptr && call.routine->member_of != routine.member_of)) {
            return;
        }
        if (call.types.empty()) {
            return add_type_parameters(*call.routine, seen, found);
        }
        for (const Shape& parameter : type_parameters_of(*call.routine)) {
            each_part(parameter.substituted(call.types), note);
        }
    });
}

} // namespace

Expression Expression::truth(bool value) {
    return {.number = value ? 1 : 0};
}

Expression Expression::of(Variable* variable) {
    return {.operation = Operation::Name, .shape = variable->shape, .variable = variable};
}

bool Expression::is_part() const {
    using enum Operation;
    return is(Index) || is(Lookup) || is(Member) || is(Field) || is(Head);
}

bool Expression::is_fold() const {
    using enum Operation;
    return is(All) || is(Any) || is(Sum) || is(Product) || is(MinOf) || is(MaxOf) || is(Gather);
}

Variable* Expression::root() const {
    return is_part() ? operands[0].root() : is(Operation::Name) ? variable : nullptr;
}

Statement declaration(Variable* variable) {
    return {Statement::Kind::Declare, {Expression::of(variable)}};
}

Statement declaration(Variable* variable, Expression value) {
    return {Statement::Kind::Declare, {Expression::of(variable)}, {std::move(value)}};
}

Statement assignment(Expression target, Expression value) {
    return {Statement::Kind::Assign, {std::move(target)}, {std::move(value)}};
}

Statement effect(Operation operation, std::string text, Expressions operands) {
    return {
        .values = {
            {.operation = operation, .operands = std::move(operands), .text = std::move(text)}}};
}

std::vector<Routine::Parameter> Routine::inputs() const {
    std::vector<Parameter> all = parameters;
    all.insert(all.end(), captures.begin(), captures.end());
    return all;
}

void each_expression_in(std::span<const Statement> block,
                        const std::function<void(const Expression&)>& visitor) {
    each_statement(block, [&](const Statement& statement) {
        for (const Expressions* list : {&statement.targets, &statement.values}) {
            for (const Expression& expression : *list) {
                each_expression(expression, visitor);
            }
        }
    });
}

Expression negated(Expression condition) {
    using enum Operation;
    if (condition.is(Truth) || condition.is(Not)) {
        return condition.is(Not) ? std::move(condition[0])
                                 : Expression::truth(condition.number.is_zero());
    }
    for (const auto& [one, other] :
         {std::pair(Equal, Unequal), {Less, AtLeast}, {Greater, AtMost}}) {
        if (condition.is(one) || condition.is(other)) {
            condition.operation = condition.is(one) ? other : one;
            return condition;
        }
    }
    return {Not, {}, {std::move(condition)}};
}

bool mentions(const Expression& expression, const Variable* variable) {
    return expression.variable == variable ||
           std::ranges::any_of(expression.operands,
                               [&](const Expression& part) { return mentions(part, variable); });
}

bool is_same(const Expression& a, const Expression& b) {
    return a.operation == b.operation && is_held_alike(a.shape, b.shape) && a.number == b.number &&
           a.text == b.text && a.variable == b.variable && a.routine == b.routine &&
           a.constructor == b.constructor && a.field == b.field &&
           std::ranges::equal(a.operands, b.operands, is_same);
}

Expressions places_changed(const Statement& statement) {
    if (statement.is(Statement::Kind::Change)) {
        return {statement.values[0][0]};
    }
    Expressions places = statement.is(Statement::Kind::Declare) ? Expressions() : statement.targets;
    if (statement.is(Statement::Kind::Call)) {
        const std::vector<Routine::Parameter> inputs = statement.routine->inputs();
        for (std::size_t position = 0; position < inputs.size(); ++position) {
            if (inputs[position].is_shared) {
                places.push_back(position < statement.values.size()
                                     ? statement.values[position]
                                     : Expression::of(inputs[position].variable));
            }
        }
    }
    return places;
}

std::vector<Routine*> callees_of(const Routine& routine) {
    std::set<Routine*> seen;
    std::vector<Routine*> found;
    add_callees(routine, seen, found);
    return found;
}

void each_shape(const Routine& routine, const std::function<void(const Shape&)>& visitor) {
    for (const Routine::Parameter& parameter : routine.inputs()) {
        each_part(parameter.variable->shape, visitor);
    }
    for (const Variable* result : routine.results) {
        each_part(result->shape, visitor);
    }
    each_expression_in(routine.body,
                       [&](const Expression& expression) { each_part(expression.shape, visitor); });
}

bool is_recursive(const Routine& routine) {
    return std::ranges::contains(callees_of(routine), &routine);
}

std::vector<Shape> type_parameters_of(const Routine& routine) {
    std::set<const Routine*> seen;
    std::vector<Shape> found;
    add_type_parameters(routine, seen, found);
    return found;
}

} // namespace uriel::codegen
