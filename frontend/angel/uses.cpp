#include "frontend/angel/uses.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::ModulePtr;
using engine::syntax::Error;
using engine::syntax::Space;
using engine::syntax::Symbol;

void give_names(Environment& local, Space space, const std::string& internal,
                const std::string& qualifier, const Symbol& symbol) {
    const std::string bare = engine::unqualified(internal);
    local.names.hide(space, qualifier + bare, symbol);
    if (local.names.find(space, bare) == nullptr) {
        local.names.hide(space, bare, symbol);
    }
}

Place place_in(const NamedModule& named, const std::string& key) {
    const auto found = named.places.find(key);
    return found != named.places.end() ? found->second : Place();
}

[[noreturn]] void refuse_clash(const Node& name, const std::string& spelling, std::string what) {
    throw Error(name.place, fmt::format("`{}` of module `{}` clashes with {}", spelling, name.text,
                                        std::move(what)));
}

void require_new_variable(const engine::Scope& scope, const logic::Declaration& variable,
                          const Node& name) {
    const std::string internal = variable.name.name();
    const std::string spelt = qualifier_of(name.text) + engine::unqualified(internal);
    for (const std::string& spelling : {internal, spelt}) {
        const engine::Meaning* other = scope.find(spelling);
        if (other != nullptr && other->role != engine::Role::Constant) {
            refuse_clash(name, spelt,
                         other->hidden_by.empty()
                             ? "a variable of this item"
                             : fmt::format("that of module `{}`", other->hidden_by));
        }
    }
}

void require_new_procedure(const engine::Scope& scope, const std::string& internal,
                           const Node& name) {
    if (const engine::Meaning* other = scope.callee(internal)) {
        const std::string& module = other->procedure->origin->module;
        refuse_clash(name, engine::unqualified(internal),
                     module.empty() ? "a procedure above"
                                    : fmt::format("that of module `{}`", module));
    }
}

ModulePtr at_given_types(const NamedModule& named, const Node& written,
                         const Environment& environment) {
    const std::vector<logic::Type>& parameters = named.module->id.types;
    if (written.children.size() != parameters.size()) {
        throw Error(written.place,
                    fmt::format("module `{}` takes {} type argument{}, not {}", written.text,
                                parameters.size(), parameters.size() == 1 ? "" : "s",
                                written.children.size()));
    }
    logic::TypeSubstitution types;
    for (const Node& argument : written.children) {
        const logic::Domain domain = environment.elaborator().domain(argument);
        if (domain.is_constrained()) {
            throw Error(argument.place,
                        fmt::format("`{}` is a constrained type, and a module's type argument must "
                                    "be a whole one: use `{}`",
                                    logic::to_string(domain), domain.type().to_string()));
        }
        types.emplace(parameters[types.size()], domain.type());
    }
    return engine::instance_of(named.module, types);
}

} // namespace

NamedModulePtr module_named(const Node& name, const Environment& environment) {
    const Symbol* symbol = environment.names.find(Space::Item, name.text);
    if (symbol != nullptr && symbol->as<engine::syntax::Undetermined>() != nullptr) {
        throw engine::syntax::Undetermined();
    }
    const auto* whole = symbol != nullptr ? symbol->as<engine::syntax::WholeItem>() : nullptr;
    const auto* named = whole != nullptr ? std::any_cast<NamedModulePtr>(&whole->value) : nullptr;
    if (named == nullptr) {
        throw Error(name.place, engine::syntax::unknown("module", name.text,
                                                        environment.names.all(Space::Item)));
    }
    if (environment.references != nullptr) {
        environment.references->push_back({name.place, symbol->place, "module " + name.text});
    }
    return *named;
}

std::string qualifier_of(const std::string& name) {
    return name.substr(0, name.rfind('.') + 1);
}

void name_variable(Environment& local, const logic::Declaration& variable,
                   const std::string& qualifier, Place declared) {
    give_names(local, Space::Value, variable.name.name(), qualifier, {variable, declared});
}

void use_module(Environment& local, const ModulePtr& module, const NamedModule& named,
                const Node& name) {
    if (is_among(module->id, local.scope.modules_named())) {
        return;
    }
    const std::string qualifier = qualifier_of(name.text);
    for (const ModulePtr& each : engine::with_those_used({&module, 1})) {
        if (is_among(each->id, local.scope.modules())) {
            continue;
        }
        if (std::ranges::any_of(local.scope.modules(), [&](const ModulePtr& other) {
                return other->id.name == each->id.name;
            })) {
            throw Error(name.place,
                        fmt::format("module `{}` is already used, at other types", each->id.name));
        }
        for (const logic::Declaration& variable : each->variables) {
            require_new_variable(local.scope, variable, name);
            name_variable(local, variable, qualifier, place_in(named, variable.name.name()));
        }
    }
    for (const engine::ProcedurePtr& procedure : module->procedures) {
        require_new_procedure(local.scope, procedure->name, name);
        give_names(local, Space::Procedure, procedure->name, qualifier,
                   {procedure, place_in(named, procedure->name + "(")});
    }
    local.scope = local.scope.with_module(module);
    if (const std::optional<std::string> conflict = engine::conflict_among(local.scope.modules())) {
        throw Error(name.place, "these modules cannot be used together: " + *conflict);
    }
}

std::vector<Use> read_used_names(Parser& parser, const Environment& environment) {
    std::vector<Use> all;
    if (!parser.at("uses") || !parser.at_name(1)) {
        return all;
    }
    parser.take();
    do {
        Node name = parser.name("a module's name");
        if (parser.accept("[")) {
            do {
                name.children.push_back(parser.type());
            } while (parser.accept(","));
            parser.expect("]");
        }
        const NamedModulePtr named = module_named(name, environment);
        if (named->refinement) {
            throw Error(
                name.place,
                fmt::format("`{}` is a refinement, which clients do not see: write `uses {}`",
                            name.text, named->module->id.name));
        }
        all.push_back({at_given_types(*named, name, environment), named, std::move(name)});
    } while (parser.accept(","));
    parser.accept(";");
    return all;
}

bool read_uses(ItemContext& context, Environment& local) {
    const std::vector<Use> all = read_used_names(context.parser(), local);
    for (const Use& use : all) {
        // Like any variable, a module's may hide a constant of the file, but not one of the item.
        for (const logic::Declaration& variable :
             engine::variables_of(engine::with_those_used({&use.module, 1}))) {
            const std::string spelt =
                qualifier_of(use.name.text) + engine::unqualified(variable.name.name());
            const engine::Meaning* own = local.scope.find(spelt);
            if (own != nullptr && own->role == engine::Role::Constant &&
                own != context.environment().scope.find(spelt)) {
                refuse_clash(use.name, spelt, "a constant of this item");
            }
        }
        use_module(local, use.module, *use.named, use.name);
    }
    return !all.empty();
}

} // namespace uriel::frontend::angel
