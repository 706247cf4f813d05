// A function is made once for each way in which its arguments are held, so that a call over machine
// integers converts nothing. The constants that it reads are further parameters.
#include "codegen/lowering/expressions.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::Function;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

bool recurs(const Function& function) {
    return function.is_recursive() || !function.group.empty();
}

/// Whether the parameter has one value throughout the recursion.
bool is_handed_on(const Function& function, std::size_t position) {
    return function.group.empty() && !logic::any_subterm(function.body, [&](Term part) {
               return part.is(Op::Apply) && &part.function().origin() == &function &&
                      part[position] != function.parameters[position].name;
           });
}

void add_returns(Expression value, Block& block) {
    Statement choice{Statement::Kind::If};
    while (value.is(Operation::Conditional)) {
        choice.values.push_back(std::move(value[0]));
        add_returns(std::move(value[1]), choice.blocks.emplace_back());
        value = Expression(std::move(value[2]));
    }
    if (!choice.values.empty()) {
        block.push_back(std::move(choice));
    }
    block.push_back({.kind = Statement::Kind::Return, .values = {std::move(value)}});
}

} // namespace

Terms constants_read_by(const Function& function) {
    Terms bodies{function.body};
    for (const Function* callee : logic::functions_reached(bodies)) {
        bodies.push_back(callee->body);
    }
    Terms names = logic::free_names(bodies);
    std::erase_if(names, [](Term name) { return !name.is(Op::Constant); });
    return names;
}

Expression TermLowering::application(Term call) {
    const Function& function = call.function().origin();
    Terms names = function.parameter_names();
    Terms arguments(call.children().begin(), call.children().end());
    for (const Term constant : constants_read_by(function)) {
        names.push_back(constant);
        arguments.push_back(constant);
    }
    Expression made{Operation::Apply};
    std::vector<Shape> declared;
    TypeArguments inferred;
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        const bool is_parameter = position < function.parameters.size();
        declared.push_back(is_parameter ? context_.shapes.of(function.parameters[position].domain)
                                        : any_held_as(lower(arguments[position]).shape));
        made.operands.push_back(lower(arguments[position], declared.back().range));
        infer_types(declared.back(), made.operands.back().shape, inferred);
    }
    TypeArguments types;
    for (std::size_t position = 0; position < function.type_parameters.size(); ++position) {
        const std::string& name = function.type_parameters[position].name();
        const auto& given = call.function().generic != nullptr ? call.function().type_arguments
                                                               : function.type_parameters;
        types[name] = any_held_as(inferred.contains(name) ? inferred.at(name)
                                                          : shape_of_nothing(given[position]));
    }
    std::vector<Shape> shapes;
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        const Shape shape = declared[position].substituted(types);
        const bool is_fixed = position >= function.parameters.size() ||
                              (recurs(function) && !is_handed_on(function, position));
        shapes.push_back(is_fixed ? shape : refined(shape, any_held_as(made[position].shape)));
    }
    const auto [first, last] = context_.instances.equal_range(&function);
    const auto serves = std::find_if(first, last, [&](const auto& entry) {
        for (std::size_t position = 0; position < shapes.size(); ++position) {
            const Shape& held = entry.second.routine->parameters[position].variable->shape;
            if (!is_held_alike(held, shapes[position]) &&
                !(made[position].shape.is_literal && admits(held, made[position].shape))) {
                return false;
            }
        }
        return are_held_alike(entry.second.types, types);
    });
    made.routine =
        serves != last ? serves->second.routine : &instantiate(function, names, shapes, types);
    made.shape = made.routine->results[0]->shape;
    for (std::size_t position = 0; position < shapes.size(); ++position) {
        made[position] =
            convert(std::move(made[position]), made.routine->parameters[position].variable->shape);
    }
    return made;
}

Routine& TermLowering::instantiate(const Function& function, const Terms& names,
                                   const std::vector<Shape>& shapes, const TypeArguments& types) {
    Routine& routine = context_.unit.routines.emplace_back(Routine::Kind::Function, function.name);
    if (!function.is_intrinsic) {
        routine.documentation = {"function " + function.name + "(" +
                                 logic::to_string(function.parameters) +
                                 ") : " + logic::to_string(function.result)};
    }
    TermLowering body(context_, routine, context_.prover, types);
    for (std::size_t position = 0; position < names.size(); ++position) {
        const Term name = names[position];
        routine.parameters.push_back({body.define(name, name.name(), shapes[position])});
        // Each call owes that its arguments lie in their types.
        const Term type = position < function.parameters.size()
                              ? function.parameters[position].domain.contains(name)
                              : Term();
        body.knowledge_.declare(name, logic::both(type, shapes[position].range.contains(name)));
    }
    Variable& result = context_.unit.variables.emplace_back(
        "result", context_.shapes.of(function.result).substituted(types), &routine);
    routine.results = {&result};
    context_.instances.emplace(&function, Context::Instance{&routine, types});
    Expression value = body.lower(function.body, result.shape.range);
    if (!recurs(function)) {
        result.shape = refined(result.shape, value.shape);
    }
    add_returns(convert(std::move(value), result.shape), routine.body);
    return routine;
}

} // namespace uriel::codegen
