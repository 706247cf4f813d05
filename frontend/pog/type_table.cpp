#include "frontend/pog/type_table.hpp"

#include "logic/sets/operators.hpp"
#include "logic/terms/build.hpp"

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using logic::Type;

constexpr int max_type_size = 1000;

Type basic_type(std::string_view name) {
    return name == "INTEGER" ? Type::integer()
           : name == "BOOL"  ? Type::boolean()
           : name == "REAL"  ? Type::real()
                             : Type::declared(name);
}

int size_of(Type type) {
    int size = 1;
    for (const Type part : type.parts()) {
        size += size_of(part);
    }
    return size;
}

} // namespace

TypeTable::TypeTable(Node root) {
    for (const Node type : root.child("TypeInfos").children("Type")) {
        plain_.emplace(type.attribute("id").value(), Entry{type});
    }
    for (const Node type : root.child("RichTypesInfo").children("RichType")) {
        rich_.emplace(type.attribute("id").value(), Entry{type});
    }
}

std::optional<Type> TypeTable::type_of(Node element) {
    depth_ = 0;
    const bool is_plain = !element.attribute("typref").empty();
    if (!element.attribute("richtypref").empty() && (!rich_.empty() || !is_plain)) {
        return look_up(rich_, element, "richtypref");
    }
    return is_plain ? std::optional(look_up(plain_, element, "typref")) : std::nullopt;
}

Type TypeTable::look_up(Entries& entries, Node user, const char* attribute) {
    const std::string id = required_attribute(user, attribute);
    const auto found = entries.find(id);
    if (found == entries.end()) {
        throw Fault(user, fmt::format("{}=\"{}\" refers to no type of this file", attribute, id));
    }
    Entry& entry = found->second;
    if (!entry.type) {
        const Type type = read(parts_of(entry.node, 1)[0]);
        if (size_of(type) > max_type_size) {
            throw Fault(entry.node, fmt::format("this type has over {} parts", max_type_size));
        }
        entry.type = type;
    }
    return *entry.type;
}

Type TypeTable::read(Node type) {
    if (++depth_ > max_type_size) {
        throw Fault(type,
                    fmt::format("this type contains itself, or has over {} parts", max_type_size));
    }
    const std::string_view name = type.name();
    const std::string_view op = type.attribute("op").value();
    if (name == "Id") {
        return basic_type(required_attribute(type, "value"));
    }
    if (name == "AbstractSet" || name == "EnumeratedSet") {
        return basic_type(required_attribute(type, "id"));
    }
    if (name == "INTEGER" || name == "BOOL" || name == "REAL" || name == "FLOAT" ||
        name == "STRING") {
        return basic_type(name);
    }
    if (name == "Generic_Type") {
        return Type::integer(); // of an empty set, which takes another type where it must
    }
    if (name == "PowerSet") {
        return Type::set(look_up(rich_, type, "arg"));
    }
    if (name == "CartesianProduct") {
        return Type::pair(look_up(rich_, type, "arg1"), look_up(rich_, type, "arg2"));
    }
    if (name == "Unary_Exp" && op == "POW") {
        return Type::set(read(parts_of(type, 1)[0]));
    }
    if (name == "Binary_Exp" && (op == "*" || op == "*s")) {
        const std::vector<Node> halves = parts_of(type, 2);
        return Type::pair(read(halves[0]), read(halves[1]));
    }
    if (name != "Struct") {
        throw Fault(type, fmt::format("<{}> is not a type", name));
    }
    std::vector<std::string> labels;
    std::vector<Type> fields;
    for (const Node item : parts_of(type)) {
        const bool is_rich = is_element(item, "Field");
        labels.push_back(required_attribute(item, is_rich ? "name" : "label"));
        fields.push_back(is_rich ? look_up(rich_, item, "type") : read(parts_of(item, 1)[0]));
    }
    try {
        return logic::sets::record_type(labels, fields);
    } catch (const logic::TypeError& error) {
        throw Fault(type, error.what());
    }
}

} // namespace uriel::frontend::pog
