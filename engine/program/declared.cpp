#include "engine/program/declared.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "engine/theory/facts.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine {

using logic::Term;
using logic::Terms;
using logic::Type;
using logic::TypeSubstitution;

namespace {

ModuleId with_types(ModuleId id, const TypeSubstitution& types) {
    for (Type& type : id.types) {
        type = logic::substitute(type, types);
    }
    return id;
}

/// What was proved for a type of which nothing is known holds for each type in its place.
ProcedurePtr item_with_types(const Procedure& generic, const TypeSubstitution& types) {
    Procedure instance = generic;
    for (Parameter& parameter : instance.parameters) {
        parameter.declaration = substitute_types(parameter.declaration, types);
    }
    instance.introduced = substitute_types(generic.introduced, types);
    ProcedureOrigin origin = *generic.origin;
    origin.type_parameters.clear();
    for (ModuleId& id : origin.modules) {
        id = with_types(id, types);
    }
    instance.origin = std::make_shared<const ProcedureOrigin>(std::move(origin));
    return std::make_shared<const Procedure>(std::move(instance));
}

void add_with_those_used(const ModulePtr& module, std::vector<ModulePtr>& all) {
    if (is_among(module->id, all)) {
        return;
    }
    for (const ModulePtr& used : module->uses) {
        add_with_those_used(used, all);
    }
    all.push_back(module);
}

} // namespace

ModulePtr instance_of(const ModulePtr& module, const TypeSubstitution& types) {
    ModuleInterface instance = *module;
    instance.id = with_types(module->id, types);
    if (instance.id == module->id) {
        return module;
    }
    for (logic::Declaration& variable : instance.variables) {
        variable = substitute_types(variable, types);
    }
    instance.invariant = logic::substitute_types(module->invariant, types);
    instance.initially = logic::substitute_types(module->initially, types);
    for (ProcedurePtr& procedure : instance.procedures) {
        procedure = item_with_types(*procedure, types);
    }
    for (ModulePtr& used : instance.uses) {
        used = instance_of(used, types);
    }
    return std::make_shared<const ModuleInterface>(std::move(instance));
}

std::vector<ModulePtr> with_those_used(std::span<const ModulePtr> modules) {
    std::vector<ModulePtr> all;
    for (const ModulePtr& module : modules) {
        add_with_those_used(module, all);
    }
    return all;
}

bool is_among(const ModuleId& id, std::span<const ModulePtr> modules) {
    return std::ranges::any_of(modules, [&](const ModulePtr& each) { return each->id == id; });
}

std::vector<ModuleId> ids_of(std::span<const ModulePtr> modules) {
    std::vector<ModuleId> ids;
    for (const ModulePtr& module : modules) {
        ids.push_back(module->id);
    }
    return ids;
}

Declarations variables_of(std::span<const ModulePtr> modules) {
    Declarations all;
    for (const ModulePtr& module : modules) {
        all.append_range(module->variables);
    }
    return all;
}

TypeSubstitution types_at_call(const Procedure& procedure, std::span<const Term> arguments,
                               const Scope& scope) {
    TypeSubstitution unknowns;
    for (const Type parameter : procedure.origin->type_parameters) {
        unknowns.emplace(parameter, Type::unknown());
    }
    TypeSubstitution found;
    const auto learn = [&](Type wanted, Type given) {
        if (TypeSubstitution trial = found;
            logic::unify(logic::substitute(wanted, unknowns), given, trial)) {
            found = std::move(trial);
        }
    };
    for (const ModuleId& id : procedure.origin->modules) {
        for (const ModulePtr& used : scope.modules()) {
            for (std::size_t i = 0; used->id.name == id.name && i < id.types.size(); ++i) {
                learn(id.types[i], used->id.types[i]);
            }
        }
    }
    // An integer that is only passed in may stand for a real, so those have the last word.
    for (const bool is_exact : {true, false}) {
        for (std::size_t i = 0; i < std::min(arguments.size(), procedure.parameters.size()); ++i) {
            const Parameter& parameter = procedure.parameters[i];
            if (is_exact == (parameter.is_output() || logic::holds_reals(arguments[i].type()))) {
                learn(parameter.name().type(), arguments[i].type());
            }
        }
    }
    TypeSubstitution types;
    for (const auto& [parameter, unknown] : unknowns) {
        const Type type = logic::substitute(unknown, found);
        types.emplace(parameter, type.has_unknown() ? parameter : type);
    }
    return types;
}

ProcedurePtr callee_of(const std::string& name, std::span<const Term> arguments,
                       const Scope& scope) {
    const Meaning* meaning = scope.callee(name);
    if (meaning == nullptr) {
        return nullptr;
    }
    const Procedure& procedure = *meaning->procedure;
    return procedure.origin && !procedure.origin->type_parameters.empty()
               ? item_with_types(procedure, types_at_call(procedure, arguments, scope))
               : meaning->procedure;
}

ProcedurePtr callee_of(const Program& call, const Scope& scope) {
    return callee_of(call.name(), call.arguments(), scope);
}

ProcedurePtr item_called_by(const Program& statement, const Scope& scope) {
    ProcedurePtr callee = statement.is(Form::Call) ? callee_of(statement, scope) : nullptr;
    return callee && callee->origin ? callee : nullptr;
}

Terms changed_by_call(const Procedure& item, const Terms& arguments) {
    Terms changed = results_among(item.parameters, arguments);
    const Terms formals = names_of(declarations_of(item.parameters));
    for (const Term variable : item.introduced.frame()) {
        if (!is_among(variable, formals)) {
            changed.push_back(variable);
        }
    }
    return changed;
}

std::optional<std::string> why_not_callable(const Procedure& item, const Scope& scope) {
    if (item.origin->in_own_body && !item.origin->recursion) {
        return fmt::format("`{}` is recursive, so it needs a measure: add `decreases M` after its "
                           "parameters",
                           unqualified(item.name));
    }
    for (const ModuleId& id : item.origin->modules) {
        const bool is_named = std::ranges::contains(item.origin->named, id.name);
        if (!is_among(id, is_named ? scope.modules_named() : scope.modules())) {
            return fmt::format("`{0}` uses module `{1}`, so its caller must say `uses {1}`{2}",
                               item.name, id.name, id.types.empty() ? "" : ", at the same types");
        }
    }
    return std::nullopt;
}

Owed reliance_on_item(const obligations::FactPtr& item, std::string law) {
    const std::string_view kind = to_string(item->kind);
    Owed owed = reliance_on(item, fmt::format("{} {} is correct", kind, item->name),
                            fmt::format("the {} that it rests on is correct", kind));
    owed.law = std::move(law);
    return owed;
}

std::string description_of(const Procedure& item) {
    return fmt::format("procedure {}({}) spec {}", item.name, to_string(item.parameters),
                       to_string(item.introduced));
}

std::string unqualified(const std::string& name) {
    return name.substr(name.rfind('.') + 1);
}

} // namespace uriel::engine
