#include "engine/program/scope.hpp"

#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "engine/program/persistent_map.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

namespace uriel::engine {

using logic::Op;
using logic::Term;
using obligations::Preamble;

namespace {

struct Definition {
    std::size_t depth = 0;
    std::size_t position = 0; // in its layer
    obligations::FactPtr fact;
};

/// What a scope holds under one spelling.
struct Entry {
    const Meaning* meaning = nullptr;
    bool sizes_an_array = false;
    std::vector<Definition> definitions;
    const Meaning* item = nullptr; // a procedure
    std::vector<ImplementationPtr> implementations;
};

struct UsedModules {
    std::vector<ModulePtr> named;
    std::vector<ModulePtr> all;
    Term invariant;

    UsedModules(std::vector<ModulePtr> directly, std::vector<ModulePtr> in_all)
        : named(std::move(directly)), all(std::move(in_all)) {
        for (const ModulePtr& module : all) {
            invariant = logic::both(invariant, module->invariant);
        }
    }
};

} // namespace

struct Scope::Layer {
    std::shared_ptr<const Layer> outer;
    std::size_t depth = 0;
    std::vector<Meaning> meanings;
    logic::Terms hypotheses; // of every obligation
    std::vector<obligations::FactPtr> facts;
    std::vector<Meaning> items;
    Term known; // of its logical constants
    std::function<void(PersistentMap<Entry>&)> amend;

    // These cover the outer layers too.
    std::shared_ptr<const UsedModules> used;
    bool recalls_a_measure = false;
    PersistentMap<Entry> entries;
    std::shared_ptr<const Preamble> background;
    const Layer* outer_locals = nullptr; // the nearest outer layer that has locals

    [[nodiscard]] bool has_locals() const {
        return !meanings.empty() && meanings[0].role != Role::Constant;
    }

    void index() {
        for (const Meaning& meaning : meanings) {
            entries.update(meaning.name, [&](Entry& entry) {
                entry.meaning = &meaning;
                entry.sizes_an_array = false;
            });
        }
        for (const Meaning& item : items) {
            entries.update(item.name, [&](Entry& entry) { entry.item = &item; });
        }
        if (amend) {
            amend(entries);
        }
        // A hidden array counts too: a procedure can still reach it.
        for (const Meaning& meaning : meanings) {
            const logic::Terms terms = terms_of(meaning.declaration.domain);
            for (const Term name : terms.empty() ? terms : logic::free_names(terms)) {
                entries.update(name.name(), [](Entry& entry) { entry.sizes_an_array = true; });
            }
        }
        for (std::size_t position = 0; position < facts.size(); ++position) {
            if (const logic::Function* function = facts[position]->function) {
                entries.update(function->name, [&](Entry& entry) {
                    entry.definitions.push_back({depth, position, facts[position]});
                });
            }
        }
        if (!hypotheses.empty() || !facts.empty()) {
            background = std::make_shared<const Preamble>(Preamble{background, hypotheses, facts});
        }
    }

    void declare(Role role, const Declarations& declarations) {
        for (const logic::Declaration& declaration : declarations) {
            meanings.push_back({role, declaration.name.name(), declaration});
        }
    }

    void assume(Term formula) {
        if (!formula.is(Op::True)) {
            hypotheses.push_back(formula);
        }
    }

    [[nodiscard]] bool adds_the_same_as(const Layer& other) const {
        const auto alike = [](const Meaning& a, const Meaning& b) {
            return a.role == b.role && a.declaration == b.declaration &&
                   a.procedure == b.procedure && a.in_own_body == b.in_own_body &&
                   a.is_ghost == b.is_ghost && a.is_fixed == b.is_fixed &&
                   a.hidden_by == b.hidden_by;
        };
        return hypotheses == other.hypotheses && facts == other.facts && known == other.known &&
               used == other.used && !amend && !other.amend &&
               std::ranges::equal(meanings, other.meanings, alike) &&
               std::ranges::equal(items, other.items, alike);
    }
};

Scope Scope::extended(Layer layer) const {
    layer.outer = top_;
    layer.depth = top_ ? top_->depth + 1 : 1;
    for (std::vector<Meaning>* group : {&layer.meanings, &layer.items}) {
        for (Meaning& meaning : *group) {
            meaning.depth = layer.depth;
        }
    }
    if (top_) {
        layer.used = layer.used ? layer.used : top_->used;
        layer.recalls_a_measure = layer.recalls_a_measure || top_->recalls_a_measure;
        layer.entries = top_->entries;
        layer.background = top_->background;
        layer.outer_locals = top_->has_locals() ? top_.get() : top_->outer_locals;
    }
    const auto added = std::make_shared<Layer>(std::move(layer));
    added->index();
    Scope scope;
    scope.top_ = added;
    return scope;
}

Scope Scope::with_constants(const Declarations& constants, Term where) const {
    Layer layer;
    layer.declare(Role::Constant, constants);
    // A function's body may mention a constant that the formula does not, so none is left out.
    for (const logic::Declaration& constant : constants) {
        layer.assume(constant.domain.contains(constant.name));
    }
    layer.assume(where);
    return extended(std::move(layer));
}

Scope Scope::with_variables(const Declarations& variables) const {
    Layer layer;
    layer.declare(Role::Variable, variables);
    return extended(std::move(layer));
}

Scope Scope::with_ghosts(const Declarations& variables) const {
    Layer layer;
    layer.declare(Role::Variable, variables);
    for (Meaning& meaning : layer.meanings) {
        meaning.is_ghost = true;
    }
    return extended(std::move(layer));
}

Scope Scope::with_logical_constants(const Declarations& constants) const {
    Layer layer;
    layer.declare(Role::LogicalConstant, constants);
    return extended(std::move(layer));
}

Scope Scope::with_procedure(const ProcedurePtr& procedure, bool in_body) const {
    Layer layer;
    layer.meanings.push_back({Role::Procedure, procedure->name, {}, procedure, in_body});
    if (in_body) {
        layer.declare(Role::Variable, declarations_of(procedure->parameters));
        if (const std::optional<Variant>& variant = procedure->variant) {
            layer.declare(Role::LogicalConstant,
                          {{variant->name, logic::Domain(variant->name.type())}});
        }
    }
    return extended(std::move(layer));
}

Scope Scope::with_fixed(const Declarations& variables, bool are_ghosts) const {
    Layer layer;
    layer.declare(Role::Variable, variables);
    for (Meaning& meaning : layer.meanings) {
        meaning.is_fixed = true;
        meaning.is_ghost = are_ghosts;
    }
    return extended(std::move(layer));
}

Scope Scope::with_item(const ProcedurePtr& procedure) const {
    Layer layer;
    layer.items.push_back({Role::Procedure, procedure->name, {}, procedure});
    if (const std::optional<FallingMeasure>& recursion = procedure->origin->recursion) {
        const Meaning* measure = find(recursion->on_entry);
        layer.recalls_a_measure = measure != nullptr && measure->role == Role::LogicalConstant;
    }
    return extended(std::move(layer));
}

Scope Scope::with_module(const ModulePtr& module) const {
    std::vector<ModulePtr> named(std::from_range, modules_named());
    named.push_back(module);
    Layer layer;
    layer.used = std::make_shared<const UsedModules>(named, with_those_used(named));
    for (const ModulePtr& each : std::span(layer.used->all).subspan(modules().size())) {
        for (const logic::Declaration& variable : each->variables) {
            layer.meanings.push_back({.name = variable.name.name(),
                                      .declaration = variable,
                                      .hidden_by = each->id.name});
        }
    }
    for (const ProcedurePtr& procedure : module->procedures) {
        layer.items.push_back({Role::Procedure, procedure->name, {}, procedure});
    }
    return extended(std::move(layer));
}

Scope Scope::with_implementation(const std::string& module,
                                 ImplementationPtr implementation) const {
    return extended({.amend = [module, added = std::move(implementation)](auto& entries) {
        entries.update(module, [&](Entry& entry) { entry.implementations.push_back(added); });
    }});
}

Scope Scope::without_variables(const Declarations& variables) const {
    const logic::Terms names = names_of(variables);
    const auto kept = [&](std::span<const ModulePtr> all) {
        std::vector<ModulePtr> others(std::from_range, all);
        std::erase_if(others, [&](const ModulePtr& module) {
            return std::ranges::any_of(variables_of(with_those_used({&module, 1})),
                                       [&](const auto& own) { return is_among(own.name, names); });
        });
        return others;
    };
    Layer layer;
    layer.used = std::make_shared<const UsedModules>(kept(modules_named()), kept(modules()));
    layer.amend = [names](PersistentMap<Entry>& entries) {
        for (const Term name : names) {
            entries.update(name.name(), [](Entry& entry) { entry.meaning = nullptr; });
        }
    };
    return extended(std::move(layer));
}

Scope Scope::with_facts(std::vector<obligations::FactPtr> facts) const {
    return extended({.facts = std::move(facts)});
}

Scope Scope::inside(const Program& program, std::size_t part) const {
    switch (program.form()) {
    case Form::VarBlock:
        return program.is_ghost() ? with_ghosts(program.declarations())
                                  : with_variables(program.declarations());
    case Form::ConBlock: {
        Layer layer{.known = program.pre()};
        layer.declare(Role::LogicalConstant, program.declarations());
        return extended(std::move(layer));
    }
    case Form::Parameterised: return with_variables(declarations_of(program.parameters()));
    case Form::ProcBlock: return with_procedure(program.procedure(), part == 0);
    default: return *this;
    }
}

const Meaning* Scope::find(std::string_view name) const {
    const Entry* entry = top_ ? top_->entries.find(name) : nullptr;
    return entry != nullptr ? entry->meaning : nullptr;
}

const Meaning* Scope::find(Term name) const {
    const Meaning* meaning = name.is_name() ? find(name.name()) : nullptr;
    if (meaning == nullptr) {
        return nullptr;
    }
    const Term declared = meaning->declaration.name;
    const bool same = name.is(Op::Initial)
                          ? declared.is(Op::Variable) && declared.type() == name.type() &&
                                declared.index() == name.index()
                          : declared == name;
    return same ? meaning : nullptr;
}

const Meaning* Scope::callee(std::string_view name) const {
    const Entry* entry = top_ ? top_->entries.find(name) : nullptr;
    if (entry == nullptr) {
        return nullptr;
    }
    return entry->meaning != nullptr && entry->meaning->procedure ? entry->meaning : entry->item;
}

std::vector<const Meaning*> Scope::visible() const {
    std::vector<const Meaning*> found;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        for (auto meaning = layer->meanings.rbegin(); meaning != layer->meanings.rend();
             ++meaning) {
            if (find(meaning->name) == &*meaning) {
                found.push_back(&*meaning);
            }
        }
    }
    std::reverse(found.begin(), found.end());
    return found;
}

std::vector<const Meaning*> Scope::visible_locals() const {
    std::vector<const Meaning*> found;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer_locals) {
        for (std::size_t i = layer->has_locals() ? layer->meanings.size() : 0; i-- > 0;) {
            if (find(layer->meanings[i].name) == &layer->meanings[i]) {
                found.push_back(&layer->meanings[i]);
            }
        }
    }
    std::reverse(found.begin(), found.end());
    return found;
}

Scope Scope::back_to(const Meaning& meaning) const {
    Scope scope = *this;
    while (scope.top_ && scope.top_->depth > meaning.depth) {
        scope.top_ = scope.top_->outer;
    }
    return scope;
}

const Procedure* Scope::body_of() const {
    const bool in_body = top_ && !top_->meanings.empty() && top_->meanings[0].in_own_body;
    return in_body ? top_->meanings[0].procedure.get() : nullptr;
}

bool Scope::is_new(std::string_view name) const {
    const auto has_initial = [&](std::string_view stem) {
        const Meaning* meaning = find(stem);
        return meaning != nullptr && meaning->declaration.name.is(Op::Variable);
    };
    if (find(name) != nullptr || find(std::string(name) + "0") != nullptr ||
        (name.ends_with('0') && has_initial(name.substr(0, name.size() - 1)))) {
        return false;
    }
    const Entry* entry = top_ ? top_->entries.find(name) : nullptr;
    return entry == nullptr || entry->definitions.empty();
}

bool Scope::sizes_an_array(std::string_view name) const {
    const Entry* entry = top_ ? top_->entries.find(name) : nullptr;
    return entry != nullptr && entry->sizes_an_array;
}

logic::Domain Scope::domain_of(Term term) const {
    if (is_part(term)) {
        return domain_of_part(term, domain_of(term[0]));
    }
    const Meaning* meaning = find(term);
    return meaning != nullptr ? meaning->declaration.domain : logic::Domain(term.type());
}

std::span<const ModulePtr> Scope::modules() const {
    return top_ && top_->used ? top_->used->all : std::span<const ModulePtr>();
}

std::span<const ModulePtr> Scope::modules_named() const {
    return top_ && top_->used ? top_->used->named : std::span<const ModulePtr>();
}

Term Scope::invariant() const {
    return top_ && top_->used ? top_->used->invariant : Term();
}

std::span<const ImplementationPtr> Scope::implementations(std::string_view module) const {
    const Entry* entry = top_ ? top_->entries.find(module) : nullptr;
    return entry != nullptr ? entry->implementations : std::span<const ImplementationPtr>();
}

bool Scope::recalls_a_measure() const {
    return top_ && top_->recalls_a_measure;
}

Term Scope::known_of_constants() const {
    Term all;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer_locals) {
        const auto means_another = [&](Term name) {
            const Meaning* meaning = find(name);
            return !name.is(Op::Constant) && (meaning == nullptr || meaning->depth > layer->depth);
        };
        all = find_name(layer->known, means_another) ? all : logic::both(layer->known, all);
    }
    return all;
}

std::vector<obligations::FactPtr> Scope::facts() const {
    std::vector<obligations::FactPtr> found;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        found.insert(found.end(), layer->facts.rbegin(), layer->facts.rend());
    }
    std::reverse(found.begin(), found.end());
    return found;
}

std::vector<obligations::FactPtr>
Scope::definitions(std::span<const logic::Function* const> functions) const {
    std::map<std::pair<std::size_t, std::size_t>, obligations::FactPtr> by_age;
    for (const logic::Function* applied : functions) {
        const logic::Function* function = &applied->origin();
        if (const Entry* entry = top_ ? top_->entries.find(function->name) : nullptr) {
            for (const Definition& definition : entry->definitions) {
                if (definition.fact->function == function) {
                    by_age.emplace(std::pair(definition.depth, definition.position),
                                   definition.fact);
                }
            }
        }
    }
    std::vector<obligations::FactPtr> found;
    found.reserve(by_age.size());
    for (const auto& entry : by_age) {
        found.push_back(entry.second);
    }
    return found;
}

obligations::Obligation Scope::obligation(Term formula) const {
    obligations::Obligation made{.formula = formula, .facts = facts()};
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        made.context.insert(made.context.end(), layer->hypotheses.rbegin(),
                            layer->hypotheses.rend());
    }
    std::reverse(made.context.begin(), made.context.end());
    const logic::Terms types = claim(formula).context;
    made.context.insert(made.context.end(), types.begin(), types.end());
    return made;
}

obligations::Obligation Scope::claim(Term formula) const {
    return claim(formula, Term());
}

obligations::Obligation Scope::claim(Term formula, Term given) const {
    obligations::Obligation made{.formula = formula,
                                 .background = top_ ? top_->background : nullptr};
    for (const Term hypothesis : {invariant(), given}) {
        if (!hypothesis.is(Op::True) && !is_among(hypothesis, made.context)) {
            made.context.push_back(hypothesis);
        }
    }
    logic::Terms names = logic::free_names(logic::both(formula, logic::conjunction(made.context)));
    for (std::size_t next = 0; next < names.size(); ++next) {
        const Meaning* meaning = find(names[next]);
        if (meaning == nullptr || meaning->role == Role::Constant) {
            continue;
        }
        const Term typed = meaning->declaration.domain.contains(names[next]);
        if (typed.is(Op::True)) {
            continue;
        }
        made.context.push_back(typed);
        for (const Term name : logic::free_names(typed)) {
            if (!is_among(name, names)) {
                names.push_back(name);
            }
        }
    }
    return made;
}

bool operator==(const Scope& a, const Scope& b) {
    const Scope::Layer* left = a.top_.get();
    const Scope::Layer* right = b.top_.get();
    while (left != right && left != nullptr && right != nullptr && left->adds_the_same_as(*right)) {
        left = left->outer.get();
        right = right->outer.get();
    }
    return left == right;
}

} // namespace uriel::engine
