#include "codegen/lowering/linker.hpp"

#include "codegen/lowering/items.hpp"
#include "engine/program/names.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::codegen {
namespace {

bool are_alike(const Specialisation& a, const Specialisation& b) {
    return are_held_alike(a.types, b.types) && are_held_alike(a.held, b.held) &&
           a.classes == b.classes;
}

/// Makes it by `lower` unless it is there.
template <class Instances, class Lower>
const auto& instance_among(Instances& instances, const engine::SharedItem* item,
                           const Specialisation& wanted, const Lower& lower) {
    const auto known = std::ranges::find_if(instances, [&](const auto& each) {
        return each.item == item && are_alike(each.specialisation, wanted);
    });
    return known != instances.end() ? known->made
                                    : instances.emplace_back(item, wanted, lower()).made;
}

Classes classes_of(std::span<const engine::ModuleId> modules, const Classes& known) {
    Classes some;
    for (const engine::ModuleId& id : modules) {
        some[id.name] = known.at(id.name);
    }
    return some;
}

bool makes_up_a_value(const Routine& routine) {
    bool found = false;
    const auto look_in = [&](const Routine* each) {
        each_expression_in(each->body, [&](const Expression& part) {
            found = found || part.is(Operation::Default);
        });
    };
    look_in(&routine);
    std::ranges::for_each(callees_of(routine), look_in);
    return found;
}

bool starts_at_zero(const Shape& shape) {
    return shape.is_string() || !shape.holds([](const Shape& part) {
        return part.is(Shape::Kind::Char) || !part.range.contains(Range::point(0));
    });
}

/// Whether each recursive call is given the parameter's own value in its place.
bool keeps_its_value(const engine::Procedure& item, const engine::Body& body,
                     std::size_t position) {
    const logic::Term name = item.parameters[position].name();
    bool keeps = true;
    engine::visit(body.code, [&](const engine::Program& part) {
        const engine::ProcedurePtr callee = engine::item_called_by(part, body.scope);
        const bool hides = !part.parts().empty() &&
                           engine::is_among(name, engine::names_of(engine::declared_for(part, 0)));
        keeps = keeps && !hides &&
                !(callee && callee->origin->in_own_body &&
                  (position >= part.arguments().size() || part.arguments()[position] != name));
        return keeps;
    });
    return keeps;
}

} // namespace

TypeArguments arguments_of(const engine::ModuleInterface& used,
                           std::span<const logic::Type> parameters, const TypeArguments& types,
                           Shapes& shapes) {
    TypeArguments arguments;
    for (const auto [parameter, type] : std::views::zip(parameters, used.id.types)) {
        arguments[parameter.name()] = shapes.of(logic::Domain(type)).substituted(types);
    }
    return arguments;
}

const Callable& Linker::procedure(const engine::ProcedurePtr& item, const Specialisation& wanted) {
    return instance_among(procedures_, item->origin->item.get(), wanted,
                          [&] { return lower_procedure(item, wanted, context_); });
}

const Callable& Linker::general(const engine::ProcedurePtr& item) {
    const engine::Scope scope = item->origin->item->built(*context_.prover)->bodies[0].scope;
    return procedure(item, {.classes = classes_for(scope.modules(), scope)});
}

// A sequence of characters is a string. Generic code takes `T()` for the first value of a type, or
// 0 in Python, where a procedure would also share values that its caller may change in place.
bool Linker::suits(std::span<Routine* const> generic, const TypeArguments& types) const {
    const bool is_class = generic[0]->member_of != nullptr;
    const bool needs_zero = std::ranges::any_of(
        generic, [](const Routine* routine) { return makes_up_a_value(*routine); });
    const auto is_suitable = [&](const Shape& shape) {
        if (shape.is(Shape::Kind::Char) || (needs_zero && !starts_at_zero(shape))) {
            return false;
        }
        return !context_.dialect.shares_values || shape.is(Shape::Kind::Int) ||
               shape.is(Shape::Kind::Opaque) ||
               (!needs_zero && (is_class || shape.is_scalar() || shape.is_string()));
    };
    return std::ranges::all_of(std::views::values(types), is_suitable);
}

/// A `val` parameter never changes, so it can be held as its argument is. That saves converting a
/// collection, and code over machine integers stays so. A public function is not repeated for less.
std::map<std::string, Shape> Linker::narrowed(const engine::Procedure& item,
                                              const Callable& general,
                                              const std::vector<Shape>& arguments) {
    const auto is_big = [](const Shape& part) {
        return part.is(Shape::Kind::Int) && !part.width.is_word();
    };
    const auto is_opaque = [](const Shape& part) { return part.is(Shape::Kind::Opaque); };
    const auto built = item.origin->item->built(*context_.prover);
    std::map<std::string, Shape> held;
    bool pays = false;
    for (std::size_t position = 0; position < arguments.size(); ++position) {
        const Shape& formal = general.formals[position]->shape;
        Shape actual = arguments[position];
        if (item.parameters[position].is_output() || !formal.holds(is_big) ||
            formal.holds(is_opaque) || actual.holds(is_big) ||
            (is_recursive(*general.routine) &&
             !keeps_its_value(item, built->bodies[0], position))) {
            continue;
        }
        pays = pays || (!actual.holds(&Shape::is_literal) &&
                        (!actual.is_scalar() || !exported_.contains(item.origin->item.get())));
        if (actual.is(Shape::Kind::Int) && word.range().contains(actual.range)) {
            actual.width = word;
        }
        held[item.parameters[position].name().name()] = refined(formal, any_held_as(actual));
    }
    return pays ? held : std::map<std::string, Shape>();
}

Linker::Choice Linker::procedure_for(const engine::ProcedurePtr& item, const TypeArguments& types,
                                     const std::vector<Shape>& arguments, const Classes& classes) {
    Specialisation wanted{.classes = classes_of(item->origin->modules, classes)};
    const bool has_generic =
        std::ranges::none_of(std::views::values(wanted.classes), &ModuleClass::is_specialised);
    const bool is_generic = has_generic && suits({&procedure(item, wanted).routine, 1}, types);
    wanted.types = is_generic ? TypeArguments() : types;
    wanted.held = narrowed(*item, procedure(item, wanted), arguments);
    return {&procedure(item, wanted), is_generic ? types : TypeArguments()};
}

Classes Linker::classes_for(std::span<const engine::ModulePtr> modules, const engine::Scope& scope,
                            const TypeArguments& types, Classes known) {
    for (const engine::ModulePtr& module : modules) {
        if (known.contains(module->id.name)) {
            continue;
        }
        const auto serving = engine::implementation_of(*module, scope, *context_.prover);
        if (!serving) {
            throw CannotCompile(serving.error());
        }
        const TypeArguments arguments =
            arguments_of(*module, (*serving)->module->id.types, types, context_.shapes);
        const ModuleClass& served = class_of(*serving, arguments, known);
        known[module->id.name] = &served;
    }
    return known;
}

const ModuleClass& Linker::class_of(const engine::ImplementationPtr& implementation,
                                    const TypeArguments& types, const Classes& known) {
    const Classes shared =
        classes_of(engine::ids_of(engine::with_those_used(implementation->module->uses)), known);
    const auto instance = [&](const TypeArguments& arguments) -> const ModuleClass& {
        const Specialisation wanted{.types = arguments, .classes = shared};
        return instance_among(classes_, implementation->item.get(), wanted,
                              [&] { return lower_module(implementation, wanted, context_); });
    };
    const bool is_generic =
        std::ranges::none_of(std::views::values(shared), &ModuleClass::is_specialised) &&
        suits(instance({}).made->members, types);
    return instance(is_generic ? TypeArguments() : types);
}

} // namespace uriel::codegen
