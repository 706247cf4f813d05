#include "logic/data/datatype.hpp"

#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include <fmt/format.h>

namespace uriel::logic {
namespace {

void add_shapes(Type type, std::string& text) {
    text += type.is(TypeKind::Data) ? type.datatype().signature : "";
    for (const Type part : type.parts()) {
        text += type.is(TypeKind::Data) ? "<" + signature_of(part) + ">" : "";
        if (!type.is(TypeKind::Data)) {
            add_shapes(part, text);
        }
    }
}

/// With a shape, it is added unless it is known.
const Datatype* registered(const std::string& signature, const Datatype* shape) {
    static std::mutex lock;
    static auto& shapes = *new std::map<std::string, Datatype>; // outlives every type
    const std::scoped_lock guard(lock);
    if (shape != nullptr) {
        shapes.try_emplace(signature, *shape);
    }
    const auto found = shapes.find(signature);
    return found == shapes.end() ? nullptr : &found->second;
}

const Datatype& interned(Datatype shape) {
    shape.signature =
        fmt::format("{{{}/{}/{}", shape.name, shape.written_parameters, shape.parameter_count);
    for (const Datatype::Constructor& constructor : shape.constructors) {
        shape.signature += "|" + constructor.name;
        for (const Datatype::Field& field : constructor.fields) {
            shape.signature += ";" + field.name + ":" + signature_of(field.type);
        }
    }
    shape.signature += "}";
    return *registered(shape.signature, &shape);
}

/// Sets of a type outnumber it, and a set's members would have to be compared while it is defined.
void refuse_self_in_sets(Type type, const std::string& name, std::set<const Datatype*> open = {}) {
    if (!occurs_in(Datatype::self(), type)) {
        return;
    }
    if (type.is(TypeKind::FiniteSet) || type.is(TypeKind::Bag) || type.is(TypeKind::Map)) {
        throw TypeError(fmt::format(
            "`{}` cannot hold itself within a set, a bag or a map: use a sequence", name));
    }
    for (const Type part : type.parts()) {
        refuse_self_in_sets(part, name, open);
    }
    if (type.is(TypeKind::Data) && open.insert(&type.datatype()).second) {
        for (std::size_t which = 0; which < type.datatype().constructors.size(); ++which) {
            for (const Type field : field_types(type, which)) {
                refuse_self_in_sets(field, name, open);
            }
        }
    }
}

/// Whether the domain plainly has a member that needs no value of the type being declared.
bool can_end(const Domain& domain, std::vector<Type> open = {}) {
    const Type type = domain.type();
    if (!occurs_in(Datatype::self(), type)) {
        return true;
    }
    if (type == Datatype::self() || domain.predicate() || domain.length() ||
        std::ranges::count(open, type) > 0) {
        return false;
    }
    open.push_back(type);
    const auto all_end = [&](const std::vector<Domain>& parts) {
        return std::ranges::all_of(parts, [&](const Domain& part) { return can_end(part, open); });
    };
    if (!type.is(TypeKind::Data)) {
        return type.is(TypeKind::Array) || all_end(domain.parts());
    }
    for (std::size_t which = 0; which < type.datatype().constructors.size(); ++which) {
        if (all_end(domain.fields(which))) {
            return true;
        }
    }
    return false;
}

/// The parameters, then the other declared types that the fields mention.
std::vector<Type> checked_dependencies(const DataDeclaration& draft) {
    std::vector<Type> types = draft.parameters;
    std::set<std::string> constructors;
    std::set<std::string> fields;
    for (const DataDeclaration::Constructor& constructor : draft.constructors) {
        if (!constructors.insert(constructor.name).second) {
            throw TypeError(
                fmt::format("`{}` has two constructors named `{}`", draft.name, constructor.name));
        }
        for (const DataDeclaration::Field& field : constructor.fields) {
            if (!fields.insert(field.name).second) {
                throw TypeError(
                    fmt::format("`{}` has two fields named `{}`", draft.name, field.name));
            }
            refuse_self_in_sets(field.domain.type(), draft.name);
            add_declared_types(field.domain.type(), types);
        }
    }
    std::erase(types, Datatype::self());
    return types;
}

} // namespace

std::string signature_of(Type type) {
    std::string text = type.to_string();
    add_shapes(type, text);
    return text;
}

Type Datatype::self() {
    static const Type type = Type::declared("@self");
    return type;
}

Type Datatype::parameter(std::size_t position) {
    return Type::declared("@" + std::to_string(position));
}

const Datatype& Datatype::of_tuples(std::size_t parts) {
    Datatype shape{.constructors = {{}}, .parameter_count = parts, .written_parameters = parts};
    for (std::size_t position = 0; position < parts; ++position) {
        shape.constructors[0].fields.push_back({std::to_string(position + 1), parameter(position)});
    }
    return interned(std::move(shape));
}

const Datatype* Datatype::with_signature(const std::string& signature) {
    return registered(signature, nullptr);
}

std::optional<std::size_t> Datatype::constructor_named(std::string_view wanted) const {
    const auto found = std::ranges::find(constructors, wanted, &Constructor::name);
    return found == constructors.end() ? std::nullopt
                                       : std::optional<std::size_t>(found - constructors.begin());
}

std::optional<std::pair<std::size_t, std::size_t>>
Datatype::field_named(std::string_view wanted) const {
    for (std::size_t which = 0; which < constructors.size(); ++which) {
        const std::vector<Field>& fields = constructors[which].fields;
        if (const auto found = std::ranges::find(fields, wanted, &Field::name);
            found != fields.end()) {
            return std::pair<std::size_t, std::size_t>(which, found - fields.begin());
        }
    }
    return std::nullopt;
}

std::vector<Type> field_types(Type type, std::size_t constructor) {
    TypeSubstitution arguments{{Datatype::self(), type}};
    for (std::size_t position = 0; position < type.parts().size(); ++position) {
        arguments.emplace(Datatype::parameter(position), type.parts()[position]);
    }
    std::vector<Type> types;
    for (const Datatype::Field& field : type.datatype().constructors.at(constructor).fields) {
        types.push_back(substitute(field.type, arguments));
    }
    return types;
}

std::shared_ptr<const DataDeclaration> DataDeclaration::declare(DataDeclaration draft) {
    const std::vector<Type> types = checked_dependencies(draft);
    TypeSubstitution numbered;
    for (const Type type : types) {
        numbered.emplace(type, Datatype::parameter(numbered.size()));
    }
    const auto base = std::ranges::find_if(draft.constructors, [](const Constructor& constructor) {
        return std::ranges::all_of(constructor.fields,
                                   [](const Field& field) { return can_end(field.domain); });
    });
    if (base == draft.constructors.end()) {
        throw TypeError(fmt::format(
            "`{0}` has no finite value: each of its constructors needs another `{0}`", draft.name));
    }
    Datatype shape{.name = draft.name,
                   .parameter_count = types.size(),
                   .written_parameters = draft.parameters.size(),
                   .base = static_cast<std::size_t>(base - draft.constructors.begin())};
    for (const Constructor& constructor : draft.constructors) {
        shape.constructors.push_back({constructor.name, {}});
        for (const Field& field : constructor.fields) {
            shape.constructors.back().fields.push_back(
                {field.name, substitute(field.domain.type(), numbered)});
            shape.is_recursive =
                shape.is_recursive || occurs_in(Datatype::self(), field.domain.type());
        }
    }
    draft.shape = &interned(std::move(shape));
    draft.captured.assign(types.begin() + std::ssize(draft.parameters), types.end());
    return std::make_shared<const DataDeclaration>(std::move(draft));
}

Type DataDeclaration::fresh_type() const {
    std::vector<Type> arguments(parameters.size());
    std::ranges::generate(arguments, Type::unknown);
    arguments.insert(arguments.end(), captured.begin(), captured.end());
    return Type::data(*shape, std::move(arguments));
}

} // namespace uriel::logic
