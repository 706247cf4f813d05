#include "engine/program/scope.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace uriel::engine {

using logic::Op;
using logic::Term;

struct Scope::Layer {
    std::shared_ptr<const Layer> outer;
    std::size_t depth = 0;
    std::vector<Meaning> meanings;
    logic::Terms hypotheses; // of every obligation
    std::vector<obligations::FactPtr> facts;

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
                   a.procedure == b.procedure && a.in_own_body == b.in_own_body;
        };
        return hypotheses == other.hypotheses && facts == other.facts &&
               std::equal(meanings.begin(), meanings.end(), other.meanings.begin(),
                          other.meanings.end(), alike);
    }
};

namespace {

bool length_mentions(const logic::Domain& domain, std::string_view name) {
    const logic::Terms lengths = lengths_of(domain);
    return std::any_of(lengths.begin(), lengths.end(), [&](Term length) {
        return find_name(length, [&](Term used) { return used.name() == name; }).has_value();
    });
}

} // namespace

Scope Scope::extended(Layer layer) const {
    layer.outer = top_;
    layer.depth = top_ ? top_->depth + 1 : 1;
    for (Meaning& meaning : layer.meanings) {
        meaning.depth = layer.depth;
    }
    Scope scope;
    scope.top_ = std::make_shared<const Layer>(std::move(layer));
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

Scope Scope::with_facts(std::vector<obligations::FactPtr> facts) const {
    return extended({.facts = std::move(facts)});
}

Scope Scope::inside(const Program& program, std::size_t part) const {
    switch (program.form()) {
    case Form::VarBlock: return with_variables(program.declarations());
    case Form::ConBlock: return with_logical_constants(program.declarations());
    case Form::Parameterised: return with_variables(declarations_of(program.parameters()));
    case Form::ProcBlock: return with_procedure(program.procedure(), part == 0);
    default: return *this;
    }
}

const Meaning* Scope::find(std::string_view name) const {
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        for (auto meaning = layer->meanings.rbegin(); meaning != layer->meanings.rend();
             ++meaning) {
            if (meaning->name == name) {
                return &*meaning;
            }
        }
    }
    return nullptr;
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

std::vector<const Meaning*> Scope::visible() const {
    std::vector<const Meaning*> found;
    std::unordered_set<std::string_view> seen;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        for (auto meaning = layer->meanings.rbegin(); meaning != layer->meanings.rend();
             ++meaning) {
            if (seen.insert(meaning->name).second) {
                found.push_back(&*meaning);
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
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        if (std::any_of(layer->facts.begin(), layer->facts.end(), [&](const auto& fact) {
                return fact->function != nullptr && fact->function->name == name;
            })) {
            return false;
        }
    }
    return true;
}

bool Scope::sizes_an_array(std::string_view name) const {
    // A hidden array counts too: a procedure can still reach it.
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        bool declared_here = false;
        for (const Meaning& meaning : layer->meanings) {
            if (length_mentions(meaning.declaration.domain, name)) {
                return true;
            }
            declared_here = declared_here || meaning.name == name;
        }
        if (declared_here) {
            break;
        }
    }
    return false;
}

logic::Domain Scope::domain_of(Term term) const {
    if (term.is(Op::Select)) {
        return domain_of(term[0]).element();
    }
    const Meaning* meaning = find(term);
    return meaning != nullptr ? meaning->declaration.domain : logic::Domain(term.type());
}

std::vector<obligations::FactPtr> Scope::facts() const {
    std::vector<obligations::FactPtr> found;
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        found.insert(found.end(), layer->facts.rbegin(), layer->facts.rend());
    }
    std::reverse(found.begin(), found.end());
    return found;
}

obligations::Obligation Scope::obligation(Term formula) const {
    obligations::Obligation made{.formula = formula, .facts = facts()};
    for (const Layer* layer = top_.get(); layer != nullptr; layer = layer->outer.get()) {
        made.context.insert(made.context.end(), layer->hypotheses.rbegin(),
                            layer->hypotheses.rend());
    }
    std::reverse(made.context.begin(), made.context.end());

    logic::Terms names = logic::free_names(formula);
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
        for (const Term name : logic::free_names(lengths_of(meaning->declaration.domain))) {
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
