#include "logic/data/generics.hpp"

#include "logic/hashing.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/term_table.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <mutex>

#include <fmt/format.h>

namespace uriel::logic {
namespace {

std::vector<Type> substitute_all(std::vector<Type> types, const TypeSubstitution& replacements) {
    for (Type& type : types) {
        type = substitute(type, replacements);
    }
    return types;
}

const Function& follow(const Function& function, const TypeSubstitution& replacements) {
    const std::vector<Type>& arguments =
        function.generic != nullptr ? function.type_arguments : function.type_parameters;
    return arguments.empty()
               ? function
               : instance_of(function.origin(), substitute_all(arguments, replacements));
}

/// Putting types for types keeps a term well typed, so nothing is checked again.
Term retyped(Term term, const TypeSubstitution& replacements,
             std::unordered_map<Term, Term>& done) {
    if (const auto known = done.find(term); known != done.end()) {
        return known->second;
    }
    if (term.is(Family::Literal)) {
        return term;
    }
    Terms children;
    for (const Term child : term.children()) {
        children.push_back(retyped(child, replacements, done));
    }
    std::optional<TermTable::Detail> detail;
    if (term.is_binder()) {
        detail = {.bindings = term.bindings()};
        for (Binding& binding : detail->bindings) {
            binding.type = substitute(binding.type, replacements);
        }
    } else if (term.is(Op::Apply)) {
        detail = {.function = &follow(term.function(), replacements)};
    } else if (term.is_name() || term.is(Op::Symbol) || term.is(Op::SetOperator) ||
               term.is(Op::Data)) {
        detail = {.name = term.name()};
    }
    const Term result = TermTable::intern(term.op(), substitute(term.type(), replacements),
                                          children, term.index(), detail ? &*detail : nullptr);
    return done.emplace(term, result).first->second;
}

void fill_in(Function& instance, const Function& generic, const TypeSubstitution& replacements) {
    instance.has_body = generic.has_body;
    instance.is_intrinsic = generic.is_intrinsic;
    instance.body = substitute_types(generic.body, replacements);
    if (generic.measure) {
        instance.measure = substitute_types(*generic.measure, replacements);
    }
    for (const Function* member : generic.group) {
        instance.group.push_back(&follow(*member, replacements));
    }
}

} // namespace

Type substitute(Type type, const TypeSubstitution& replacements) {
    if (const auto found = replacements.find(type); found != replacements.end()) {
        // What an unknown type stands for may hold others; declared types are replaced all at once.
        return type.is(TypeKind::Unknown) ? substitute(found->second, replacements) : found->second;
    }
    return type.parts().empty() ? type
                                : type.with_parts(substitute_all(
                                      {type.parts().begin(), type.parts().end()}, replacements));
}

Term substitute_types(Term term, const TypeSubstitution& replacements) {
    std::unordered_map<Term, Term> done;
    return replacements.empty() ? term : retyped(term, replacements, done);
}

bool unify(Type a, Type b, TypeSubstitution& found) {
    a = substitute(a, found);
    b = substitute(b, found);
    if (a == b) {
        return true;
    }
    if (a.is(TypeKind::Unknown)) {
        return !occurs_in(a, b) && found.emplace(a, b).second;
    }
    if (b.is(TypeKind::Unknown)) {
        return unify(b, a, found);
    }
    return a.parts().size() == b.parts().size() &&
           a.with_parts({b.parts().begin(), b.parts().end()}) == b &&
           std::ranges::equal(a.parts(), b.parts(),
                              [&](Type x, Type y) { return unify(x, y, found); });
}

bool occurs_in(Type part, Type whole) {
    return part == whole ||
           std::ranges::any_of(whole.parts(), [&](Type each) { return occurs_in(part, each); });
}

void add_declared_types(Type type, std::vector<Type>& found) {
    if (type.is(TypeKind::Declared) && std::ranges::count(found, type) == 0) {
        found.push_back(type);
    }
    for (const Type part : type.parts()) {
        add_declared_types(part, found);
    }
}

bool holds_reals(Type type) {
    return occurs_in(Type::real(), type);
}

Terms infer(std::span<const Type> wanted, std::span<const Term> operands, TypeSubstitution& found) {
    for (const bool reals : {true, false}) {
        for (std::size_t position = 0; position < operands.size(); ++position) {
            const Type type = operands[position].type();
            if (holds_reals(type) != reals) {
                continue;
            }
            if (TypeSubstitution trial = found; unify(wanted[position], type, trial)) {
                found = std::move(trial);
            }
        }
    }
    Terms fitted;
    for (const Term operand : operands) {
        fitted.push_back(
            coerce(operand.type().has_unknown() ? substitute_types(operand, found) : operand,
                   substitute(wanted[fitted.size()], found)));
    }
    return fitted;
}

std::optional<Term> find_uninferred(Term term) {
    if (!term.has_unknown_type()) {
        return std::nullopt;
    }
    return find_subterm(std::span(&term, 1), [](Term part) { return part.type().has_unknown(); });
}

const Function& instance_of(const Function& generic, const std::vector<Type>& arguments) {
    if (arguments == generic.type_parameters) {
        return generic;
    }
    if (generic.is_open) {
        throw TypeError(fmt::format(
            "within its own definition `{}` can only be used at its own type parameters",
            generic.name));
    }
    static std::recursive_mutex lock;
    static auto& instances = *new std::unordered_multimap<std::size_t, const Function*>;
    std::size_t tag = mix(generic.tag, generic.name);
    TypeSubstitution replacements;
    std::vector<Domain> domains;
    for (const Type argument : arguments) {
        tag = mix(tag, argument.hash());
        replacements.emplace(generic.type_parameters.at(domains.size()), argument);
        domains.emplace_back(argument);
    }
    const std::scoped_lock guard(lock);
    for (auto [known, end] = instances.equal_range(tag); known != end; ++known) {
        if (known->second->generic == &generic && known->second->type_arguments == arguments) {
            return *known->second;
        }
    }
    std::vector<Declaration> parameters;
    for (const Declaration& parameter : generic.parameters) {
        parameters.push_back({substitute_types(parameter.name, replacements),
                              parameter.domain.substituted(generic.type_parameters, domains)});
    }
    Function& instance =
        Function::declare(generic.name, std::move(parameters),
                          generic.result.substituted(generic.type_parameters, domains));
    instance.tag = tag;
    instance.generic = &generic;
    instance.type_arguments = arguments;
    instances.emplace(tag, &instance);
    fill_in(instance, generic, replacements);
    return instance;
}

Term call(const Function& function, std::span<const Term> arguments) {
    if (function.type_parameters.empty() || function.is_open ||
        arguments.size() != function.parameters.size()) {
        return logic::apply(function, arguments);
    }
    TypeSubstitution unknowns;
    for (const Type parameter : function.type_parameters) {
        unknowns.emplace(parameter, Type::unknown());
    }
    std::vector<Type> wanted;
    for (const Declaration& parameter : function.parameters) {
        wanted.push_back(substitute(parameter.name.type(), unknowns));
    }
    TypeSubstitution found;
    Terms fitted(arguments.begin(), arguments.end());
    try {
        fitted = infer(wanted, arguments, found);
    } catch (const TypeError&) { // `apply` says which argument is at fault
    }
    return logic::apply(
        instance_of(function,
                    substitute_all(substitute_all(function.type_parameters, unknowns), found)),
        fitted);
}

} // namespace uriel::logic
