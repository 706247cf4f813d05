#include "logic/terms/type.hpp"

#include "logic/data/datatype.hpp"
#include "logic/hashing.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <unordered_map>

namespace uriel::logic {

Type::Type(TypeKind kind, std::vector<Type> parts, std::vector<std::string> labels,
           const Datatype* datatype) {
    std::size_t hash = mix(1, static_cast<std::uint64_t>(kind));
    hash = datatype != nullptr ? mix(hash, datatype->signature) : hash;
    const bool has_unknown =
        kind == TypeKind::Unknown || std::ranges::any_of(parts, &Type::has_unknown);
    for (const Type part : parts) {
        hash = mix(hash, part.hash());
    }
    for (const std::string& label : labels) {
        hash = mix(hash + 1, label);
    }
    static std::mutex lock;
    static auto& table = *new std::unordered_multimap<std::size_t, Node>; // outlives every term
    const std::scoped_lock guard(lock);
    for (auto [known, end] = table.equal_range(hash); known != end; ++known) {
        const Node& node = known->second;
        if (node.kind == kind && node.parts == parts && node.labels == labels &&
            node.datatype == datatype) {
            node_ = &node;
            return;
        }
    }
    node_ = &table
                 .emplace(hash, Node{kind, std::move(parts), std::move(labels), hash, datatype,
                                     has_unknown})
                 ->second;
}

Type::Type() : Type(boolean()) {}

Type Type::boolean() {
    static const Type type(TypeKind::Bool, {}, {});
    return type;
}

Type Type::integer() {
    static const Type type(TypeKind::Int, {}, {});
    return type;
}

Type Type::real() {
    static const Type type(TypeKind::Real, {}, {});
    return type;
}

Type Type::declared(std::string_view name) {
    return {TypeKind::Declared, {}, {std::string(name)}};
}

Type Type::array(Type element) {
    return {TypeKind::Array, {element}, {}};
}

Type Type::bag(Type element) {
    return {TypeKind::Bag, {element}, {}};
}

Type Type::set(Type element) {
    return {TypeKind::Set, {element}, {}};
}

Type Type::pair(Type first, Type second) {
    return {TypeKind::Pair, {first, second}, {}};
}

Type Type::record(std::vector<std::string> labels, std::vector<Type> fields) {
    return {TypeKind::Record, std::move(fields), std::move(labels)};
}

Type Type::character() {
    return {TypeKind::Char, {}, {}};
}

Type Type::finite_set(Type element) {
    return {TypeKind::FiniteSet, {element}, {}};
}

Type Type::map(Type key, Type value) {
    return {TypeKind::Map, {key, value}, {}};
}

Type Type::data(const Datatype& datatype, std::vector<Type> arguments) {
    return {TypeKind::Data, std::move(arguments), {}, &datatype};
}

Type Type::unknown() {
    static std::atomic<std::uint64_t> made = 0;
    return {TypeKind::Unknown, {}, {std::to_string(made++)}};
}

Type Type::with_parts(std::vector<Type> parts) const {
    return parts == node_->parts ? *this
                                 : Type(kind(), std::move(parts), node_->labels, node_->datatype);
}

std::string Type::to_string() const {
    switch (kind()) {
    case TypeKind::Char: return "Char";
    case TypeKind::Unknown: return "_";
    case TypeKind::Map: return "map " + parts()[0].to_string() + " to " + parts()[1].to_string();
    case TypeKind::Data: {
        const bool is_tuple = datatype().name.empty();
        std::string text;
        for (std::size_t part = 0; part < datatype().written_parameters; ++part) {
            text += (part == 0 ? "" : ", ") + parts()[part].to_string();
        }
        return is_tuple ? "(" + text + ")"
                        : datatype().name + (text.empty() ? "" : "[" + text + "]");
    }
    case TypeKind::FiniteSet: return "set of " + element().to_string();
    case TypeKind::Bool: return "Bool";
    case TypeKind::Int: return "Z";
    case TypeKind::Real: return "R";
    case TypeKind::Declared: return name();
    case TypeKind::Array: return "array of " + element().to_string();
    case TypeKind::Bag: return "bag of " + element().to_string();
    case TypeKind::Set: return "set of " + element().to_string();
    case TypeKind::Pair: return "(" + parts()[0].to_string() + " * " + parts()[1].to_string() + ")";
    case TypeKind::Record: break;
    }
    std::string text = "struct(";
    for (std::size_t field = 0; field < parts().size(); ++field) {
        text += (field == 0 ? "" : ", ") + labels()[field] + " : " + parts()[field].to_string();
    }
    return text + ")";
}

} // namespace uriel::logic
