#include "frontend/smtlib/sorts.hpp"

#include "frontend/smtlib/expressions.hpp"
#include "logic/data/datatype.hpp"
#include "logic/data/generics.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::frontend::smtlib {

using logic::Type;

std::string label_of(const std::string& name) {
    std::string label;
    for (const char letter : name) {
        label += letter == ';' ? std::string("\\,") : std::string(1, letter);
    }
    return label;
}

SortTable::SortTable() {
    using enum SortSymbol::Kind;
    for (const auto& [name, type] :
         {std::pair("Bool", Type::boolean()), std::pair("Int", Type::integer()),
          std::pair("Real", Type::real())}) {
        enter(make(*(built_in_[name] = &add({Basic, name}))), type);
    }
    built_in_["Array"] = &add({Array, "Array", 2});
    built_in_["=>"] = &add({Function, "=>", 2});
}

const SortSymbol* SortTable::built_in(const std::string& name) const {
    const auto found = built_in_.find(name);
    return found == built_in_.end() ? nullptr : found->second;
}

void SortTable::enter(Sort sort, Type type) {
    types_.emplace(sort, type);
    sorts_.emplace(type, sort);
}

Sort SortTable::make(const SortSymbol& head, Sorts arguments) {
    constexpr std::size_t longest_sort = 4000;
    if (head.kind == SortSymbol::Kind::Alias) {
        return substitute(head.alias, head.parameters, arguments);
    }
    std::string text = head.name;
    for (const Sort argument : arguments) {
        text += " " + argument->text;
    }
    if (!arguments.empty() && text.size() > longest_sort) {
        throw logic::LimitExceeded("a sort, written out, is longer than 4,000 characters");
    }
    SortNode node{&head, arguments, arguments.empty() ? text : "(" + text + ")"};
    return &nodes_.try_emplace({&head, std::move(arguments)}, std::move(node)).first->second;
}

Sort SortTable::parameter(const std::string& name) {
    Sort& sort = parameters_[name];
    sort = sort != nullptr ? sort : make(add({SortSymbol::Kind::Parameter, name}));
    return sort;
}

Sort SortTable::substitute(Sort sort, const Sorts& parameters, const Sorts& arguments) {
    if (const auto found = std::ranges::find(parameters, sort); found != parameters.end()) {
        return arguments[static_cast<std::size_t>(found - parameters.begin())];
    }
    Sorts parts = sort->arguments;
    for (Sort& part : parts) {
        part = substitute(part, parameters, arguments);
    }
    return parts == sort->arguments ? sort : make(*sort->head, std::move(parts));
}

bool SortTable::match(Sort pattern, Sort sort, const Sorts& parameters, Sorts& arguments) {
    if (const auto found = std::ranges::find(parameters, pattern); found != parameters.end()) {
        Sort& argument = arguments[static_cast<std::size_t>(found - parameters.begin())];
        argument = argument != nullptr ? argument : sort;
        return argument == sort;
    }
    return pattern->head == sort->head &&
           std::ranges::equal(pattern->arguments, sort->arguments, [&](Sort part, Sort other) {
               return match(part, other, parameters, arguments);
           });
}

/// The logic keeps names that start with `@` for itself.
std::string SortTable::unused_name(Sort sort) {
    const std::string name = (sort->text.starts_with('@') ? "_" : "") + label_of(sort->text);
    const std::size_t uses = ++names_used_[name];
    return uses == 1 ? name : name + "\\" + std::to_string(uses);
}

Type SortTable::type_of(Sort sort) {
    if (const auto known = types_.find(sort); known != types_.end()) {
        return known->second;
    }
    if (sort->is(SortSymbol::Kind::Unhandled)) {
        throw Unhandled(sort->head->name);
    }
    if (!sort->is(SortSymbol::Kind::Data)) {
        enter(sort, Type::declared(unused_name(sort)));
        if (sort->is(SortSymbol::Kind::Array) || sort->is(SortSymbol::Kind::Function)) {
            higher_order_.push_back(sort);
        }
        return types_.at(sort);
    }
    Sorts group = datatypes_within(sort);
    std::erase_if(
        group, [&](Sort other) { return !std::ranges::contains(datatypes_within(other), sort); });
    declare_datatypes(group);
    return types_.at(sort);
}

/// Itself first, and only those that have no type yet.
Sorts SortTable::datatypes_within(Sort datatype) {
    constexpr std::size_t most_datatypes = 200;
    constexpr std::size_t most_growth = 400;
    Sorts found{datatype};
    for (std::size_t next = 0; next < found.size(); ++next) {
        const Sort owner = found[next];
        if (found.size() > most_datatypes) {
            throw Unhandled("a datatype that is made of more than 200 others");
        }
        if (owner->text.size() > datatype->text.size() + most_growth) {
            throw Unhandled("a datatype that holds itself at ever larger sorts");
        }
        for (const SortSymbol::Constructor& constructor : owner->head->constructors) {
            for (const Sort written : constructor.fields | std::views::values) {
                const Sort field = substitute(written, owner->head->parameters, owner->arguments);
                if (field->is(SortSymbol::Kind::Data) && !types_.contains(field) &&
                    !std::ranges::contains(found, field)) {
                    found.push_back(field);
                }
            }
        }
    }
    return found;
}

// The logic has no mutual recursion of types, but it has nesting, which is as good (Bekić): from
// `A = a(B)` and `B = b(A) | c`, first `B[X] = b(X) | c`, and then `A = a(B[A])`.
void SortTable::declare_datatypes(const Sorts& group) {
    constexpr std::size_t largest_group = 8; // the nested types grow exponentially
    if (group.size() > largest_group) {
        throw Unhandled("more than 8 datatypes that hold each other");
    }
    std::unordered_map<Sort, Type> solved;
    for (const Sort member : group) {
        solved.emplace(member, Type::declared("@member " + std::to_string(solved.size())));
    }
    for (const Sort member : group | std::views::reverse) {
        const Type unknown = solved.at(member);
        logic::DataDeclaration draft{.name = unused_name(member)};
        for (const SortSymbol::Constructor& constructor : member->head->constructors) {
            draft.constructors.push_back({label_of(constructor.name), {}});
            for (const auto& [name, written] : constructor.fields) {
                const Sort field = substitute(written, member->head->parameters, member->arguments);
                const Type type = solved.contains(field) ? solved.at(field) : type_of(field);
                draft.constructors.back().fields.push_back(
                    {label_of(name),
                     logic::Domain(logic::substitute(type, {{unknown, logic::Datatype::self()}}))});
            }
        }
        const Type type = logic::DataDeclaration::declare(std::move(draft))->fresh_type();
        for (Type& other : solved | std::views::values) {
            other = logic::substitute(other, {{unknown, type}});
        }
    }
    for (const Sort member : group) {
        enter(member, solved.at(member));
    }
}

} // namespace uriel::frontend::smtlib
