#include "codegen/lowering/members.hpp"

#include "codegen/passes/flow.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace uriel::codegen {
namespace {

bool is_used_in(const Block& block, const Variable* variable) {
    return std::ranges::any_of(block,
                               [&](const Statement& each) { return touches(each, variable); });
}

bool may_change_object(const Routine& member) {
    bool found = std::ranges::any_of(member.captures, [](const Routine::Parameter& capture) {
        return capture.is_shared && capture.variable->is_member;
    });
    each_statement(member.body, [&](const Statement& call) {
        found = found || (call.routine != nullptr && call.routine->changes_object) ||
                std::ranges::any_of(call.values, [](const Expression& value) {
                    return value.shape.is(Shape::Kind::Object);
                });
    });
    return found;
}

void list_members(Class& made, std::span<const Callable> parts) {
    std::ranges::transform(parts, std::back_inserter(made.members), &Callable::routine);
    for (const Callable& part : parts) {
        std::ranges::copy_if(
            callees_of(*part.routine), std::back_inserter(made.members), [&](Routine* callee) {
                return callee->member_of == &made && !std::ranges::contains(made.members, callee);
            });
    }
    for (bool grew = true; std::exchange(grew, false);) {
        for (Routine* member : made.members) {
            if (!member->changes_object && may_change_object(*member)) {
                grew = member->changes_object = true;
            }
        }
    }
    for (Routine* member : made.members) {
        std::erase_if(member->captures, [](const auto& each) { return each.variable->is_member; });
    }
}

/// So far each of the constructor's parameters is a field. Only those stay that a method needs.
void keep_arguments(Class& made, Unit& unit) {
    Routine& constructor = *made.members[0];
    Block stores;
    for (Routine::Parameter& parameter : constructor.parameters) {
        Variable* field = parameter.variable;
        const auto needs_it = [&](const Routine* member) {
            return is_used_in(member->body, field);
        };
        if (std::ranges::any_of(made.members | std::views::drop(1), needs_it)) {
            parameter.variable =
                &unit.variables.emplace_back(field->name, field->shape, &constructor);
            stores.push_back(assignment(Expression::of(field), Expression::of(parameter.variable)));
        } else {
            field->is_member = false;
            std::erase(made.fields, field);
        }
    }
    made.kept = stores.size();
    constructor.body.insert_range(constructor.body.begin(), stores);
}

} // namespace

Routine& published(const Callable& procedure, bool is_called, Unit& unit) {
    Routine& own = *procedure.routine;
    Routine& made = is_called ? unit.routines.emplace_back(own) : own;
    made.kind = own.member_of != nullptr ? Routine::Kind::Method : Routine::Kind::Public;
    if (is_called) {
        own.kind = Routine::Kind::Item;
        own.documentation = {"`" + own.name + "`, for callers that are verified."};
        Statement call{.kind = Statement::Kind::Call, .routine = &own};
        std::ranges::transform(own.parameters, std::back_inserter(call.values), Expression::of,
                               &Routine::Parameter::variable);
        std::ranges::transform(own.results, std::back_inserter(call.targets), Expression::of);
        made.body.clear();
        for (Variable* result : own.results) {
            made.body.push_back(declaration(result));
        }
        made.body.push_back(call);
        made.body.push_back({.kind = Statement::Kind::Return, .values = call.targets});
    }
    Block checks;
    for (const Statement& length : procedure.lengths) {
        const Variable* constant = length.targets[0].variable;
        if (is_used_in(procedure.checks, constant)) {
            checks.push_back(length);
            std::erase_if(made.body, [&](const Statement& each) {
                return each.is(Statement::Kind::Declare) && each.targets[0].variable == constant;
            });
        }
    }
    checks.append_range(procedure.checks);
    made.body.insert_range(made.body.begin(), checks);
    return made;
}

void assign_fields_declared_in(Block& body) {
    const auto declares_a_field = [](const Statement& statement) {
        return statement.is(Statement::Kind::Declare) && statement.targets[0].variable->is_member;
    };
    std::erase_if(body,
                  [&](const auto& each) { return declares_a_field(each) && each.values.empty(); });
    for (Statement& statement : body) {
        statement.kind = declares_a_field(statement) ? Statement::Kind::Assign : statement.kind;
    }
}

void complete_class(Class& made, std::span<Callable> parts, Unit& unit) {
    Block& start = parts[0].routine->body;
    start.insert_range(start.begin(), parts[0].checks);
    for (Callable& method : parts.subspan(1)) {
        method.routine = &published(method, is_recursive(*method.routine), unit);
    }
    list_members(made, parts);
    keep_arguments(made, unit);
    for (const Routine* member : made.members) {
        for (const Shape& parameter : type_parameters_of(*member)) {
            if (!std::ranges::contains(made.parameters, parameter.name)) {
                made.parameters.push_back(parameter.name);
            }
        }
    }
}

} // namespace uriel::codegen
