#include "obligations/canonical/renamer.hpp"

#include "logic/data/operators.hpp"
#include "logic/hashing.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include <fmt/format.h>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr const char* own_call = "recursion";

/// Functions are never freed, so obligations share the canonical ones. In the draft, the function's
/// calls of itself are symbols.
const Function& interned(const Function& draft) {
    const Terms names = draft.parameter_names();
    Terms parts{draft.body, draft.measure.value_or(boolean(true)), draft.accepts(names),
                draft.yields(bound(0, draft.result.type()), names)};
    parts.insert(parts.end(), names.begin(), names.end());
    const Term key = symbol(draft.name, parts, draft.result.type());

    static std::mutex lock;
    static auto& table = *new std::unordered_map<Term, const Function*>;
    const std::scoped_lock guard(lock);
    if (const auto known = table.find(key); known != table.end()) {
        return *known->second;
    }
    Function& function = Function::declare(draft.name, draft.parameters, draft.result);
    function.measure = draft.measure;
    function.has_body = draft.has_body;
    function.tag = key.hash();
    function.body = rewrite(draft.body, [&](Term part) {
        return part.is(Op::Symbol) && part.name() == own_call
                   ? logic::apply(function, part.children())
                   : part;
    });
    table.emplace(key, &function);
    return function;
}

} // namespace

Term Renamer::rename(Term term) {
    if (term.is(Family::Literal)) {
        return term;
    }
    if (const auto known = terms_.find(term); known != terms_.end()) {
        return known->second;
    }
    const Term renamed = rename_anew(term);
    terms_.emplace(term, renamed);
    return renamed;
}

Term Renamer::rename_anew(Term term) {
    const Type type = rename(term.type());
    if (term.is_name()) {
        if (const auto [known, is_new] = places_.try_emplace(term, names_.size()); !is_new) {
            return names_[known->second].second;
        }
        const std::string name = "v" + std::to_string(names_.size());
        return names_
            .emplace_back(term, term.is(Op::Constant) ? constant(name, type) : variable(name, type))
            .second;
    }
    Terms children;
    for (const Term child : term.children()) {
        children.push_back(rename(child));
    }
    if (term.is_binder()) {
        std::vector<Binding> bindings;
        for (const Binding& binding : term.bindings()) {
            bindings.push_back({"", rename(binding.type)});
        }
        return binder(term.op(), std::move(bindings), children[0], children[1]);
    }
    switch (term.op()) {
    case Op::Bound: return bound(term.index(), type);
    case Op::Symbol:
        return symbol(
            symbols_.try_emplace(term.name(), "s" + std::to_string(symbols_.size())).first->second,
            children, type);
    case Op::SetOperator: return set_operator(term.index(), children, type, term.name());
    case Op::Data: return remake_data(term.index(), children, type, term.name());
    case Op::Apply:
        return &term.function() == inside_ && !renamed_.contains(inside_)
                   ? symbol(own_call, children, type)
                   : logic::apply(rename(term.function()), children);
    default: return coerce(rebuild(term, children), type);
    }
}

Type Renamer::rename(Type type) {
    if (type.is(TypeKind::Declared) && type != sets::string_type()) {
        if (!types_.contains(type)) {
            types_.emplace(type, Type::declared("T" + std::to_string(types_.size())));
        }
        return types_.at(type);
    }
    std::vector<Type> parts;
    for (const Type part : type.parts()) {
        parts.push_back(rename(part));
    }
    return type.with_parts(std::move(parts));
}

Domain Renamer::rename(const Domain& domain) {
    if (domain.predicate() || !domain.type().is(TypeKind::Array)) {
        const Domain whole(rename(domain.type()));
        if (!domain.is_constrained() || domain == Domain::natural()) {
            return domain.is_natural() ? Domain::natural() : whole;
        }
        return Domain::subset(whole, "", rename(domain.contains(bound(0, domain.type()))));
    }
    const Domain element = rename(domain.element());
    return Domain::array(element,
                         domain.length() ? std::optional(rename(*domain.length())) : std::nullopt);
}

const Function& Renamer::rename(const Function& function) {
    if (const auto known = renamed_.find(&function); known != renamed_.end()) {
        return *known->second;
    }
    // A parameter may be spelt like a variable outside, so the body is renamed with a table of its
    // own.
    std::unordered_map<Term, Term> outer_terms = std::exchange(terms_, {});
    const Function* const outer_function = std::exchange(inside_, &function);
    Function draft;
    for (const Declaration& parameter : function.parameters) {
        terms_.emplace(parameter.name, variable("p" + std::to_string(terms_.size()),
                                                rename(parameter.name.type())));
    }
    for (const Declaration& parameter : function.parameters) {
        draft.parameters.push_back({rename(parameter.name), rename(parameter.domain)});
    }
    draft.result = rename(function.result);
    draft.has_body = function.has_body;
    const auto name_it = [&] { draft.name = "f" + std::to_string(functions_.size()); };
    const auto enter = [&](const Function& canonical) {
        renamed_[&function] = functions_.emplace_back(&function, &canonical).second;
    };
    // Functions that call each other must exist before their bodies do, so they are not shared.
    Function* mutual = nullptr;
    if (!function.group.empty() || function.is_intrinsic) {
        name_it();
        mutual = &Function::declare(draft.name, draft.parameters, draft.result);
        mutual->group = {mutual};
        enter(*mutual);
    }
    Function& filled = mutual != nullptr ? *mutual : draft;
    filled.body = rename(function.body);
    if (function.measure) {
        filled.measure = rename(*function.measure);
    }
    if (mutual == nullptr) {
        name_it();
        enter(interned(draft));
    }
    terms_ = std::move(outer_terms);
    inside_ = outer_function;
    return *renamed_.at(&function);
}

std::size_t Renamer::shape(Term term) {
    std::size_t hash = 0;
    logic::visit(term, [&](Term part) {
        const auto known = terms_.find(part);
        hash = mix(hash, static_cast<std::uint64_t>(part.op()) << 8U |
                             static_cast<std::uint64_t>(part.type().kind()));
        if (known != terms_.end() || part.is(Op::Numeral)) {
            hash = mix(hash, known != terms_.end() ? known->second.hash() : part.hash());
        }
        hash = mix(hash, part.is(Op::Bound) ? part.index() : part.size());
        return true;
    });
    return hash;
}

std::string serialise(std::span<const Term> terms) {
    std::string text;
    std::unordered_map<Term, std::size_t> numbers;
    const std::function<std::size_t(Term)> number_of = [&](Term term) {
        if (const auto known = numbers.find(term); known != numbers.end()) {
            return known->second;
        }
        std::string line = std::to_string(static_cast<int>(term.op()));
        for (const Term child : term.children()) {
            line += " " + std::to_string(number_of(child));
        }
        if (term.is_name() || term.is(Op::Symbol) || term.is(Op::SetOperator) ||
            term.is(Op::Data)) {
            line +=
                fmt::format(" '{}' {} {}", term.name(), term.index(), signature_of(term.type()));
        } else if (term.is(Op::Bound) || term.is(Op::BagLiteral)) {
            line += fmt::format(" #{} {}", term.index(), signature_of(term.type()));
        } else if (term.is(Op::Numeral) || term.is(Op::Apply)) {
            line +=
                " =" + (term.is(Op::Numeral) ? term.number().to_string() : term.function().name);
        } else if (term.is_binder()) {
            for (const Binding& binding : term.bindings()) {
                line += " :" + signature_of(binding.type);
            }
        }
        text += line + ";";
        return numbers.emplace(term, numbers.size()).first->second;
    };
    for (const Term term : terms) {
        const std::size_t number = number_of(term);
        text += "!" + std::to_string(number) + "\n";
    }
    return text;
}

} // namespace uriel::obligations
