#include "engine/modules/linking.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "engine/laws/calculus/one_point.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/semantics/code/hiding.hpp"
#include "logic/data/datatype.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <ranges>
#include <set>

#include <fmt/format.h>

namespace uriel::engine {
namespace {

using logic::Term;
using logic::Terms;
using logic::TypeSubstitution;

struct Instance;
using Instances = std::map<std::string, Instance*>; // by the module's name

/// What the names in one piece of code come to mean.
struct Context {
    TypeSubstitution types;
    Instances modules;
    logic::Substitution state;
    std::string self; // of a procedure that is an item
};

/// An implementation with a state of its own.
struct Instance {
    ImplementationPtr implementation;
    std::string name;
    Context context;
    logic::Substitution abstract;        // the module's variables, as `Linked::abstract` has them
    std::vector<std::string> procedures; // empty until one is linked
};

Program without_annotation(const Program& statement) {
    if (!statement.is(Form::Iteration)) {
        return statement;
    }
    return statement.is_classical()
               ? Program::while_loop(statement.guards()[0], statement.body(), {}, statement.line())
               : Program::iteration(statement.guards(), statement.parts(), {}, statement.line());
}

Program plain(const Program& code) {
    std::vector<Program> parts = code.parts();
    std::ranges::transform(parts, parts.begin(), plain);
    return without_annotation(code.with_parts(std::move(parts)));
}

class Linker {
public:
    Linker(const Scope& scope, std::string file, obligations::Prover& prover)
        : file_(std::move(file)), prover_(prover) {
        linked_.scope = scope.modules().empty()
                            ? scope
                            : scope.without_variables(variables_of(scope.modules()));
    }

    /// Each of the modules that the context does not have yet gets a new instance.
    void add_modules(std::span<const ModulePtr> modules, const Scope& scope, Context& context) {
        for (const ModulePtr& module : modules) {
            if (context.modules.contains(module->id.name)) {
                continue;
            }
            const auto chosen = implementation_of(*module, scope, prover_);
            if (!chosen) {
                throw CannotRun(chosen.error());
            }
            context.modules[module->id.name] = &instantiate(*chosen, module->id, context);
        }
    }

    Instance& instantiate(const ImplementationPtr& implementation, const ModuleId& id,
                          const Context& outer) {
        Instance& instance =
            instances_.emplace_back(implementation, new_name(implementation->name));
        Context& context = instance.context;
        const ModuleInterface& module = *implementation->module;
        for (std::size_t i = 0; i < id.types.size(); ++i) {
            context.types.emplace(module.id.types[i], logic::substitute(id.types[i], outer.types));
        }
        for (const ModulePtr& shared : with_those_used(module.uses)) {
            context.modules[shared->id.name] = outer.modules.at(shared->id.name);
        }
        add_state(instance);
        add_modules(implementation->own_modules, implementation->scope, context);
        add_coupling(instance);
        context.modules[module.id.name] = &instance;
        instance.procedures.resize(module.procedures.size());
        starts_.push_back(code_of(*implementation->item, 0, context));
        return instance;
    }

    std::string procedure_of(Instance& instance, std::size_t position) {
        if (instance.procedures[position].empty()) {
            const Implementation& implementation = *instance.implementation;
            const Procedure& heading = *implementation.module->procedures[position];
            instance.procedures[position] =
                new_name(instance.name + "." + unqualified(heading.name));
            add_procedure(instance.procedures[position], heading.parameters,
                          code_of(*implementation.item, position + 1, instance.context),
                          instance.context);
        }
        return instance.procedures[position];
    }

    /// With each call of an item turned into one of a linked procedure.
    Program resolved(const Program& code, const Scope& scope, const Context& context) {
        if (const Meaning* callee = code.is(Form::Call) ? scope.callee(code.name()) : nullptr;
            callee != nullptr && callee->procedure->origin) {
            return Program::call(name_of(*callee->procedure, code, scope, context),
                                 code.arguments(), code.line());
        }
        std::vector<Program> parts = code.parts();
        for (Program& part : parts) {
            part = part.contains(Form::Call) ? resolved(part, scope, context) : part;
        }
        return code.with_parts(std::move(parts));
    }

    Linked finish() && {
        linked_.start = Program::sequence(std::move(starts_));
        return std::move(linked_);
    }

private:
    std::string new_name(std::string name) {
        while (linked_.scope.find(name) != nullptr || !taken_.insert(name).second) {
            name += '\'';
        }
        return name;
    }

    logic::Declaration declare(Declarations& among, const logic::Declaration& variable,
                               const std::string& name, const Context& context) {
        const logic::Declaration typed = substitute_types(variable, context.types);
        among.push_back({logic::variable(new_name(name), typed.name.type()), typed.domain});
        return typed;
    }

    void add_state(Instance& instance) {
        const Implementation& implementation = *instance.implementation;
        Context& context = instance.context;
        for (const logic::Declaration& variable : implementation.variables) {
            const std::string name = instance.name + "." + unqualified(variable.name.name());
            const Term own = declare(linked_.state, variable, name, context).name;
            context.state.emplace(own, linked_.state.back().name);
        }
        const bool is_own = implementation.item == implementation.module->item;
        for (const logic::Declaration& variable :
             is_own ? implementation.variables : implementation.representation.abstract) {
            const Term own =
                declare(linked_.abstract, variable,
                        implementation.module->id.name + "." + unqualified(variable.name.name()),
                        context)
                    .name;
            instance.abstract.emplace(own, linked_.abstract.back().name);
            if (is_own) {
                linked_.coupling = logic::both(
                    linked_.coupling, logic::equal(instance.abstract[own], context.state[own]));
            }
        }
    }

    void add_coupling(const Instance& instance) {
        logic::Substitution names = instance.context.state;
        names.insert_range(instance.abstract);
        for (const auto& [name, used] : instance.context.modules) {
            for (const logic::Declaration& variable : used->implementation->module->variables) {
                const Term own = logic::substitute_types(variable.name, used->context.types);
                names.emplace(own, used->abstract.at(own));
            }
        }
        const Term coupling = logic::substitute_types(
            instance.implementation->representation.coupling, instance.context.types);
        linked_.coupling = logic::both(linked_.coupling, logic::substitute(coupling, names));
    }

    Program code_of(const SharedItem& item, std::size_t position, const Context& context) {
        const std::shared_ptr<const Built> built = item.built(prover_);
        if (built->not_code) {
            throw CannotRun(fmt::format("{} `{}` is not yet code: {}", to_string(item.fact()->kind),
                                        item.fact()->name, *built->not_code));
        }
        const Body& body = built->bodies[position];
        const Program code = substitute(
            substitute_types(resolved(plain(body.code), body.scope, context), context.types),
            context.state);
        return item.file() == file_ ? code : at_line(code, 0);
    }

    void add_procedure(const std::string& name, Parameters parameters, const Program& code,
                       const Context& context) {
        for (Parameter& parameter : parameters) {
            parameter.declaration = substitute_types(parameter.declaration, context.types);
        }
        linked_.procedures.push_back(
            std::make_shared<const Procedure>(Procedure{name, std::move(parameters), {}, code}));
    }

    std::string name_of(const Procedure& callee, const Program& call, const Scope& scope,
                        const Context& caller) {
        const ProcedureOrigin& origin = *callee.origin;
        if (!origin.module.empty()) {
            return procedure_of(*caller.modules.at(origin.module), origin.position);
        }
        if (origin.in_own_body) {
            return caller.self;
        }
        Context context{.types = types_at_call(callee, call.arguments(), scope)};
        std::string key = callee.name;
        for (const logic::Type parameter : origin.type_parameters) {
            context.types[parameter] = logic::substitute(context.types[parameter], caller.types);
            key += " " + logic::signature_of(context.types[parameter]);
        }
        for (const ModuleId& id : origin.modules) {
            context.modules[id.name] = caller.modules.at(id.name);
            key += " " + context.modules[id.name]->name;
        }
        if (const auto known = items_.find(key); known != items_.end()) {
            return known->second;
        }
        items_[key] = context.self = new_name(callee.name);
        add_procedure(context.self, callee.parameters, code_of(*origin.item, 0, context), context);
        return context.self;
    }

    std::string file_;
    obligations::Prover& prover_;
    Linked linked_;
    std::deque<Instance> instances_;
    std::vector<Program> starts_;
    std::set<std::string> taken_;
    std::map<std::string, std::string> items_; // the name of each, by its types and its modules
};

logic::Substitution abstract_names_of(std::span<const ModulePtr> modules, const Context& context) {
    logic::Substitution names;
    for (const ModulePtr& module : modules) {
        for (const logic::Declaration& variable : module->variables) {
            names.emplace(variable.name,
                          context.modules.at(module->id.name)->abstract.at(variable.name));
        }
    }
    return names;
}

/// Ghosts and annotations may speak of it, and it is not there in a run.
Program without_abstract_state(const Program& code, const Scope& scope) {
    return scope.modules().empty() ? code : plain(collected(erased(code, scope)));
}

LinkedCode link_as_it_is(const Program& code, const Scope& scope, const std::string& file,
                         obligations::Prover& prover) {
    Linker linker(scope, file, prover);
    Context context;
    linker.add_modules(scope.modules(), scope, context);
    Program main = linker.resolved(code, scope, context);
    logic::Substitution names = abstract_names_of(scope.modules(), context);
    return {std::move(linker).finish(), std::move(main), std::move(names)};
}

Program with_preconditions_asserted(const Program& code, const Scope& scope,
                                    const logic::Substitution& abstraction) {
    if (const ProcedurePtr item = item_called_by(code, scope)) {
        const calculus::CallerView view(item->parameters, code.arguments(), item->introduced);
        Terms needed =
            logic::conjuncts(logic::substitute(view.on_entry(item->introduced.pre()), abstraction));
        const Terms hidden = names_of(variables_of(scope.modules()));
        std::erase_if(needed, [&](Term conjunct) { return logic::occurs_any(hidden, conjunct); });
        const Program check = Program::assertion(logic::conjunction(needed), nullptr, code.line());
        return needed.empty() ? code : Program::sequence({check, code});
    }
    std::vector<Program> parts = code.parts();
    for (Program& part : parts) {
        part = with_preconditions_asserted(part, scope, abstraction);
    }
    return code.with_parts(std::move(parts));
}

/// The abstract state as far as the couplings' equations give it, in terms of the concrete one.
logic::Substitution abstraction_of(const LinkedCode& code) {
    const Terms abstract = names_of(code.with.abstract);
    logic::Substitution known;
    for (std::size_t pass = 0; pass < abstract.size(); ++pass) {
        for (const Term conjunct : logic::conjuncts(code.with.coupling)) {
            for (const Term name : abstract) {
                const Term value = logic::substitute(
                    calculus::value_fixed_by(conjunct, name).value_or(name), known);
                if (!logic::occurs_any(abstract, value)) {
                    known.emplace(name, value);
                }
            }
        }
    }
    logic::Substitution values;
    for (const auto& [variable, name] : code.abstract_names) {
        if (known.contains(name)) {
            values.emplace(variable, known.at(name));
        }
    }
    return values;
}

/// What is known of the modules' states once all have started. One that starts later may change
/// the state of those that it uses.
Term first_state(std::span<const ModulePtr> modules) {
    Term known;
    for (std::size_t i = 0; i < modules.size(); ++i) {
        Terms changed;
        for (const ModulePtr& later : modules.subspan(i + 1)) {
            changed.append_range(names_of(variables_of(with_those_used(later->uses))));
        }
        for (const Term conjunct : logic::conjuncts(modules[i]->initially)) {
            known = logic::occurs_any(changed, conjunct) ? known : logic::both(known, conjunct);
        }
    }
    return known;
}

/// The precondition holds in every first state. Of the postcondition, what speaks of the last state
/// is kept only as far as equations settle it.
Program from_first_state(const Program& statement, const Scope& scope, const Declarations& concrete,
                         const logic::Substitution& last) {
    const Declarations state = variables_of(scope.modules());
    const Terms names = names_of(state);
    const Term first = first_state(scope.modules());
    logic::Substitution before;
    logic::Substitution earlier;
    for (const Term variable : names) {
        const std::optional<Term> value = calculus::value_fixed_by(first, variable);
        if (value && !logic::occurs_any(names, *value)) {
            before.emplace(variable, *value);
            earlier.emplace(is_among(variable, statement.frame()) ? logic::initial_of(variable)
                                                                  : variable,
                            *value);
        }
    }
    Term pre = logic::substitute(statement.pre(), before);
    if (logic::occurs_any(names, pre)) {
        const Term known =
            logic::both(logic::both(first, scope.invariant()), calculus::lie_in_their_types(state));
        pre = logic::bind(logic::Op::Forall, names, known, statement.pre());
    }
    Term post = logic::substitute(calculus::settled(statement.post(), statement.frame()), earlier);
    if (!last.empty()) {
        post =
            logic::both(logic::both(post, scope.invariant()), calculus::lie_in_their_types(state));
        post = logic::substitute(post, last);
    }
    for (const Term variable : names) {
        post = logic::substitute(post, variable,
                                 calculus::value_fixed_by(post, variable).value_or(variable));
    }
    Terms kept = logic::conjuncts(post);
    const Terms hidden = calculus::joined(names, calculus::initials_of(names));
    std::erase_if(kept, [&](Term conjunct) { return logic::occurs_any(hidden, conjunct); });
    return Program::specification(
        calculus::joined(calculus::without(statement.frame(), names), names_of(concrete)),
        calculus::tidied({pre}), calculus::tidied(kept), statement.line());
}

Program specification_from_first_state(const Program& specification, const Scope& scope,
                                       const Declarations& concrete = {},
                                       const logic::Substitution& last = {}) {
    if (specification.is(Form::Specification)) {
        return from_first_state(specification, scope, concrete, last);
    }
    if (!specification.is(Form::ConBlock)) {
        throw CannotRun("it uses a module, and its specification is not one statement");
    }
    return specification.with_part(
        0, specification_from_first_state(specification.body(), scope, concrete, last));
}

} // namespace

Program Linked::with_procedures(const Program& main) const {
    Program whole = main;
    for (const ProcedurePtr& procedure : std::views::reverse(procedures)) {
        whole = Program::proc_block(procedure, procedure->introduced, whole);
    }
    return semantics::without_hiding(whole, scope.with_variables(state));
}

Program Linked::closed(const Program& main) const {
    const Program whole =
        with_procedures(start.is(Form::Skip) ? main : Program::sequence({start, main}));
    return state.empty() ? whole : Program::var_block(state, whole);
}

LinkedCode link(const Program& code, const Scope& scope, const std::string& file,
                obligations::Prover& prover) {
    return link_as_it_is(without_abstract_state(code, scope), scope, file, prover);
}

LinkedModule link(const ImplementationPtr& implementation, const std::string& file,
                  obligations::Prover& prover) {
    const Scope& scope = implementation->scope;
    Linker linker(scope.without_variables(implementation->variables), file, prover);
    Context context;
    linker.add_modules(with_those_used(implementation->module->uses), scope, context);
    Instance& instance = linker.instantiate(implementation, implementation->module->id, context);
    std::vector<std::string> names;
    for (std::size_t position = 0; position < instance.procedures.size(); ++position) {
        names.push_back(linker.procedure_of(instance, position));
    }
    context.modules[implementation->module->id.name] = &instance;
    const std::vector<ModulePtr> all = with_those_used({&implementation->module, 1});
    LinkedModule module{.abstract_names = abstract_names_of(all, context)};
    module.with = std::move(linker).finish();
    for (const logic::Declaration& variable : variables_of(all)) {
        module.visible.push_back({module.abstract_names.at(variable.name), variable.domain});
    }
    for (const std::string& name : names) {
        module.procedures.push_back(
            *std::ranges::find(module.with.procedures, name, &Procedure::name));
    }
    return module;
}

semantics::Contract linked(semantics::Contract client, const std::string& file,
                           obligations::Prover& prover) {
    const auto calls_an_item = [](const Program& code) { return !free_procedures(code).empty(); };
    if (client.scope.modules().empty() && !calls_an_item(client.code) &&
        !calls_an_item(client.specification)) {
        return client;
    }
    const LinkedCode code = link(client.code, client.scope, file, prover);
    if (!client.scope.modules().empty()) {
        client.specification = specification_from_first_state(client.specification, client.scope);
    } else if (calls_an_item(client.specification)) {
        const LinkedCode model = link(client.specification, client.scope, file, prover);
        client.specification = model.with.closed(model.main);
    }
    client.scope = code.with.scope;
    client.code = code.with.closed(code.main);
    client.steps.clear();
    return client;
}

semantics::Contract linked_openly(semantics::Contract client, const std::string& file,
                                  obligations::Prover& prover) {
    const Scope& scope = client.scope;
    const logic::Substitution abstraction = abstraction_of(link(client.code, scope, file, prover));
    const LinkedCode code = link_as_it_is(
        with_preconditions_asserted(without_abstract_state(client.code, scope), scope, abstraction),
        scope, file, prover);
    client.specification = scope.modules().empty()
                               ? linked(client, file, prover).specification
                               : specification_from_first_state(client.specification, scope,
                                                                code.with.state, abstraction);
    client.scope = code.with.scope.with_variables(code.with.state);
    client.code = code.with.with_procedures(Program::sequence({code.with.start, code.main}));
    client.steps.clear();
    return client;
}

semantics::Contract as_client(const ProcedurePtr& procedure, const Scope& with_parameters) {
    const Program& specification = procedure->introduced;
    return {.scope = with_parameters.with_item(procedure),
            .specification = specification,
            .code = Program::call(procedure->name, names_of(declarations_of(procedure->parameters)),
                                  specification.line())};
}

} // namespace uriel::engine
